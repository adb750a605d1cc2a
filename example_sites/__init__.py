"""Small complete decks that are installed with the package."""
