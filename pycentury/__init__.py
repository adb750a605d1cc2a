"""The Century and DayCent ecosystem models."""
