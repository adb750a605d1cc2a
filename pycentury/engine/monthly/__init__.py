"""Running the monthly model."""
