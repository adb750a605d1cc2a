"""`pycentury calibrate`."""

from pycentury.cli.study_commands import study_command

calibrate = study_command(
    "calibrate",
    {"parameters": "Parameters", "fit": "Fit", "diagnostics": "Diagnostics"},
    "Fit a study's parameters to its observations, and write the fitted files and draws from the posterior.",
)
