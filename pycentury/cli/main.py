"""The `pycentury` command: a run on the original's command line, or one of the subcommands."""

import gc
import io
import os
import sys
from collections.abc import Sequence

from pycentury._version import VERSION

# Each is the click command of that name in the module of that name.
SUBCOMMANDS = {
    "demo": "copy the example site to a folder and run it",
    "check": "report every error and likely mistake in a deck, without running it",
    "explain": "look up a parameter or an output variable",
    "new-site": "start a deck from weather, a position and soil texture",
    "plot": "draw one or more runs, with measurements if there are any",
    "export": "write an output file as CSV or Parquet",
    "archive": "convert sites between text files and archives",
    "ensemble": "run sites, scenarios and parameter draws, with means and intervals",
    "sensitivity": "find which parameters an output depends on",
    "calibrate": "fit parameters to observations",
}

_USAGE = """\
usage: pycentury -s SCHEDULE [-n OUTPUT] [-e EARLIER] [flags]
       pycentury COMMAND [--help]

Runs a DayCent or Century deck in the working directory. Extensions may be left out.

  -s FILE         the schedule (.sch); -g for one whose site file has the gridded layout
  -n FILE         the .bin file to write; -N overwrites one that exists
  -e FILE         start from the end of this .bin file and copy its records; -i does not copy them
  -l FOLDER       where to find the .100 libraries that the working directory lacks
  -v NAME...      list these variables as the run goes; -t FILE names the list, and -dc separates it with commas
  --site FILE     use this site file in place of the schedule's; -R N reads record N of an archive
  -W [N] FILE     save the final state as a site file, or as record N of an archive
  --equilibrate   bring the longest block to its steady state by extrapolation, and simulate only its last years
  -c FILE         take the remaining flags from a file
  -q              print to century.log
  --TPL, --PST, --PFT, --PDS, --PSF, --ntrrd
                  the parameters of thaw pulses, where fix.100 gives none
  -h, --help      show this text
  --version       show the version

Commands:
"""
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and give its exit status."""
    words = sys.argv[1:] if argv is None else list(argv)
    if argv is None:
        gc.set_threshold(200_000)  # a short run would otherwise spend a tenth of its time collecting no garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the console cannot show is no failure
    try:
        return _dispatch(words)
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        return 1


def _dispatch(words: list[str]) -> int:
    if words and words[0] in SUBCOMMANDS and not any(os.path.isfile(words[0] + end) for end in (".sch", ".evt")):
        return _subcommand(words[0], words[1:])
    if not words or any(word in ("-h", "-?", "--help") for word in words):
        print(_USAGE + "\n".join(f"  {name:<15} {purpose}" for name, purpose in SUBCOMMANDS.items()))
        return 0
    if "--version" in words:
        print(f"pycentury {VERSION}")
        return 0
    from pycentury.cli.run import run

    return run(words)


def _subcommand(name: str, words: list[str]) -> int:
    from importlib import import_module

    import click

    from legacy_io.problems import InputError

    identifier = name.replace("-", "_")
    command = getattr(import_module(f"pycentury.cli.{identifier}"), identifier)
    try:
        status = command.main(words, f"pycentury {name}", standalone_mode=False, help_option_names=["-h", "--help"])
    except click.Abort:
        raise KeyboardInterrupt from None
    except click.ClickException as fault:
        fault.show()
        return fault.exit_code
    except InputError as fault:
        print("\n".join(f"ERROR: {line}" for line in str(fault).split("\n")), file=sys.stderr)
        return 1
    return status if isinstance(status, int) else 0
