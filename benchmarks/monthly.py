"""The cost of a simulated year in pycentury and in monthly CENTURY 4.7, with start-up left out.

    python benchmarks/monthly.py /path/to/century_47.exe
    python benchmarks/monthly.py /path/to/century_47.exe --schedule /path/to/century47-grass/XILI.sch

The schedule's first block is run for a short and a long time, and the difference between the best times is divided by
the extra years. The default is the spin-up of the monthly example. Outside Windows, an .exe is run with wine.
"""

import re
import subprocess
import tempfile
import time
from pathlib import Path

import click
from compare_original import PYCENTURY, Deck, command_of

import example_sites

SHORT = 10  # years


def lasting(schedule: bytes, years: int, has_records: bool) -> bytes:
    """The schedule cut to its first block, which runs from year 1 with a record every year or only in the last."""
    for label, value in (("Starting year", 1), ("Last year", years), ("Output starting", 1 if has_records else years)):
        schedule = re.sub(rb"(?m)^-?\d+(?= +%b)" % label.encode(), b"%d" % value, schedule)
    schedule = re.sub(rb"(?m)^\d+(?= +Output (month|interval))", b"12", schedule)
    return schedule[: schedule.index(b"-999")] + b"-999 -999 X\n"


def seconds(program: list[str], deck: Deck) -> float:
    with tempfile.TemporaryDirectory() as folder:
        for name, data in deck.items():
            Path(folder, name).write_bytes(data)
        log = Path(folder, "run.log")
        with log.open("wb") as file:
            command, start = [*program, "-s", "run", "-n", "run"], time.perf_counter()
            subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=file, stderr=file)
            elapsed = time.perf_counter() - start
        if "Execution success." not in (said := log.read_text(errors="replace")):
            raise click.ClickException(f"{program[-1]} failed:\n{said}")
    return elapsed


@click.command(help=__doc__.replace("\n\n    python", "\n\n\b\n    python"))
@click.argument("original", type=click.Path(exists=True, dir_okay=False, resolve_path=True))
@click.option("--schedule", type=click.Path(exists=True, dir_okay=False, path_type=Path), help="Another deck's.")
@click.option("--years", default=30000, type=click.IntRange(SHORT + 1), show_default=True, help="Of the long run.")
@click.option("--repeats", default=3, type=click.IntRange(1), show_default=True)
def main(original: str, schedule: Path | None, years: int, repeats: int) -> None:
    files = example_sites.files("monthly")
    if schedule:
        files = {path.name: path.read_bytes() for path in schedule.parent.iterdir() if path.is_file()}
    text, programs = files[schedule.name if schedule else "spinup.sch"], (command_of(original), PYCENTURY)
    click.echo("µs a year        original  pycentury  ratio")
    for label, has_records in (("no records", False), ("yearly records", True)):
        decks = [files | {"run.sch": lasting(text, length, has_records)} for length in (SHORT, years)]
        rounds = [[seconds(program, deck) for program in programs for deck in decks] for _ in range(repeats)]
        best = [min(times) for times in zip(*rounds, strict=True)]
        theirs, ours = (1e6 * (best[k + 1] - best[k]) / (years - SHORT) for k in (0, 2))
        click.echo(f"{label:<15}{theirs:10.1f}{ours:11.1f}{ours / theirs:7.2f}")


if __name__ == "__main__":
    main()
