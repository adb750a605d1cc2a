"""The parameters of the input files, each declared with its shape, units and meaning."""
