"""The `pycentury` command, held in mid-study so that a test can kill something there on a machine of any speed.

It saves its first rows, and then waits for a file named `go` in the working directory.
"""

import os
import sys
import time

from pycentury.cli.main import main
from pycentury.studies.store import Store

add = Store.add


def add_and_pause(store, rows):
    add(store, rows)
    store.save()
    while not os.path.exists("go"):
        time.sleep(0.02)


if __name__ == "__main__":
    Store.add = add_and_pause
    sys.exit(main())
