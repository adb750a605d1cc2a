"""The Python interface. Its public names are those of the `pycentury` package; these modules are private."""
