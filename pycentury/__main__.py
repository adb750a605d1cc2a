"""`python -m pycentury`, the same as the `pycentury` command."""

import sys

from pycentury.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
