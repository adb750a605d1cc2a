"""Growth and death of crops, grass and trees."""
