"""Extracts variables from a .bin file into a text listing."""
