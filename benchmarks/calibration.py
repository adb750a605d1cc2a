"""Calibrate soil carbon on the long-term experiments of spark-brc/daycentpy, with a quarter of the sites held out.

    python benchmarks/calibration.py ../shared/reference/decks

Each folder with a soc_obd.csv is a site. All get Broadbalk's fix.100, which most of them have already. A site's first
year of observations gave its starting pools, and is left out. The held-out sites are drawn at random, and are judged on
all their treatments; to save time, only a few treatments of each other site are fitted, also drawn at random.
"""

import os
import random
import shutil
import tempfile
import time
from pathlib import Path

import click
import pandas as pd

from pycentury import studies

PARAMETERS = """\
&parameter name = 'fix.DEC4',      prior = 'loguniform', lower = 0.0005, upper = 0.01 /
&parameter name = 'fix.DEC5(2)',   prior = 'loguniform', lower = 0.03,   upper = 0.3 /
&parameter name = 'fix.P1CO2A(2)', lower = 0.05, upper = 0.3 /
&parameter name = 'fix.P2CO2(2)',  lower = 0.4,  upper = 0.8 /
"""


def copy_site(source: Path, target: Path, treatments: int | None, chance: random.Random) -> str:
    """Copy a deck with the common fix.100, keep the observations of some treatments, and give its part of the study."""
    shutil.copytree(source, target, copy_function=shutil.copyfile)
    target.chmod(0o755)
    shutil.copyfile(source.parent / "Broadbalk" / "fix.100", target / "fix.100")
    table = pd.read_csv(source / "soc_obd.csv", index_col="Year")
    schedules = {path.stem.lower(): path.stem for path in source.glob("*.sch")}
    names = [name for name in table.columns if name.lower() in schedules and (table[name].iloc[1:] > 0).any()]
    names = chance.sample(names, min(treatments or len(names), len(names)))
    table[names].to_csv(target / "soc_obd.csv")
    site = source.name
    lines = [f"&site folder = '{site}' /"]
    lines += [f"&scenario site = '{site}', schedules = '{schedules[name.lower()]}' /" for name in names]
    lines += [f"&observations file = '{site}/soc_obd.csv', site = '{site}', first_year = {table.index[0] + 1} /"]
    return "\n".join(lines) + "\n"


@click.command(help=__doc__)
@click.argument("decks", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--treatments", default=2, show_default=True, help="How many to fit at each site.")
@click.option("--samples", default=200, show_default=True, help="Of the posterior.")
@click.option("--keep", type=click.Path(path_type=Path), help="A new folder in which to leave the study and results.")
def main(decks: Path, treatments: int, samples: int, keep: Path | None) -> None:
    chance = random.Random(1)
    sites = sorted(path.parent for path in decks.glob("*/soc_obd.csv"))
    held_out = sorted(chance.sample(sites, len(sites) // 4))
    with tempfile.TemporaryDirectory() as temporary:
        folder = keep or Path(temporary)
        parts = [copy_site(s, folder / s.name, None if s in held_out else treatments, chance) for s in sites]
        names = ", ".join(repr(site.name) for site in held_out)
        settings = f"&calibration held_out = {names}, samples = {samples}, site_correlation = 0.5 /\n"
        (folder / "study.nml").write_text("".join(parts) + PARAMETERS + settings)
        began, used = time.perf_counter(), sum(os.times()[:4])
        report = studies.calibrate(folder / "study.nml", workers=2, progress=True)
        seconds, used = time.perf_counter() - began, sum(os.times()[:4]) - used
        for name in ("parameters", "fit", "diagnostics"):
            click.echo(report.table(name).to_string(index=False, float_format="{:.4g}".format) + "\n")
        click.echo(f"{len(sites)} sites; held out: {names}")
        click.echo(f"{len(report.table('members'))} runs in {seconds:.0f} s on two workers; {report.failed} failed")
        click.echo(f"processor time: {used:.0f} s" + (", without the workers'" if os.name == "nt" else ""))


if __name__ == "__main__":
    main()
