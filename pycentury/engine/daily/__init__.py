"""Running the daily model."""
