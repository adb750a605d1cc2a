"""`pycentury sensitivity`."""

from pycentury.cli.study_commands import study_command

sensitivity = study_command(
    "sensitivity",
    {"indices": "Shares of the variance"},
    "Find the share of each output's variance that is due to each of a study's parameters (Sobol indices).",
)
