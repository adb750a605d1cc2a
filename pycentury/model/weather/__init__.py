"""Daily weather, sunlight and evaporative demand."""
