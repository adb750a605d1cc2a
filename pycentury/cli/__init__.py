"""The pycentury command."""
