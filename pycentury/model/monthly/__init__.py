"""Monthly CENTURY 4.7: its clock, and every rule in which it differs from the daily model. Start reading at `month`."""
