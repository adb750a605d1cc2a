"""`pycentury ensemble`."""

from pycentury.cli.study_commands import study_command

ensemble = study_command(
    "ensemble",
    {"summary": "Outputs", "differences": "Differences from the baseline"},
    "Run every site and scenario of a study with each draw of its parameters, and give means and intervals.",
)
