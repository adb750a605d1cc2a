"""A first deck for a new site, from its weather, position and soil texture."""
