"""Write observations.csv: the model's results for known parameter values, with normal errors added."""

import os

import numpy as np

import pycentury

TRUTH = {"fix.DEC5(2)": 0.16, "fix.P1CO2A(2)": 0.22, "crop.MAIZE.PRDX": 2.0}
_SOIL_YEARS = {"prairie": range(2002, 2013), "forest": range(1952, 2013, 6), "rice": range(2002, 2013, 2)}
_MAIZE_YEARS = range(2001, 2013, 3)
_ERRORS = {"somsc": 40.0, "cgracc": 15.0}  # g C/m2
_FOLDER = os.path.dirname(os.path.abspath(__file__))


def observations(seed: int = 1) -> str:
    """The text of the table."""
    random = np.random.default_rng(seed)
    lines = ["site,date,variable,value,error"]
    for site, years in _SOIL_YEARS.items():
        deck = pycentury.load(os.path.join(_FOLDER, "..", site, "example1.sch"), library="../library")
        result = deck.with_values({name: value for name, value in TRUTH.items() if name in deck}).run()
        for variable, observed in {"somsc": years, "cgracc": _MAIZE_YEARS if site == "prairie" else ()}.items():
            for year in observed:
                value = result[variable][np.argmin(np.abs(result["time"] - year - 1))]
                lines.append(
                    f"{site},{year},{variable},{random.normal(value, _ERRORS[variable]):.0f},{_ERRORS[variable]:g}"
                )
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    with open(os.path.join(_FOLDER, "observations.csv"), "w", encoding="utf-8", newline="") as file:
        file.write(observations())
