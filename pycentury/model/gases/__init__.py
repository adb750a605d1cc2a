"""Nitrogen gases, nitrate leaching and methane."""
