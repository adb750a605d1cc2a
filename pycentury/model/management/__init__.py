"""What the events of a schedule do."""
