"""Litter, soil organic matter and mineral nutrients."""
