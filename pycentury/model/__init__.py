"""The science, in plain Python. It imports nothing from outside itself and does no I/O."""
