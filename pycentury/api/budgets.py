"""A run's budgets of carbon, nutrients and water, and its yearly greenhouse gases."""

from array import array
from operator import add
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycentury.api.state import HUMUS
from pycentury.engine.steering import Steering
from pycentury.model import indices as ix

if TYPE_CHECKING:
    import pandas as pd

_STOCK, _BY_HAND, _LEAKS = "stock", "set by hand", ix.POOL_NAMES[ix.LEAKED]
_ELEMENTS = ("C", "N", "P", "S")
_UNITS = {**{name: f"g {name}/m2" for name in _ELEMENTS}, "water": "cm"}
_CO2_PER_C, _N2O_PER_N, _CH4_PER_C = 44.009 / 12.011, 44.013 / 28.014, 16.043 / 12.011

Reading = dict[str, dict[str, float]]
"""For each substance, the stock and all that has come in by each cause."""


class Accounts(NamedTuple):
    """The change in a reading over a run, and for each year: the year, soil C gained, N2O-N and CH4-C emitted."""

    changes: Reading
    years: NDArray[np.float64]
    has_gases: bool


class Bookkeeper:
    """Reads a simulation's accounts at its start and at the end of each year."""

    def __init__(self, steering: Steering) -> None:
        self._steering, self._has_gases = steering, bool(steering.deck.layers)
        self._carbon_rows = steering.run.pools.carbon, *steering.run.pools.isotope
        self._first, self._years = self.reading(), array("d")
        self._by_hand = dict.fromkeys(self._first, 0.0)
        self._carbon = self.soil_carbon()
        self._gases_before = self._gases() if steering.step else (0.0, 0.0)

    def reading(self) -> Reading:
        """The accounts now."""
        pools, reading = self._steering.run.pools, {}
        carbon = list(map(add, pools.isotope[ix.UNLABELLED][:], pools.isotope[ix.LABELLED][:]))
        rows = [carbon, *(pools.element[element][:] for element in range(pools.elements))]
        for name, amounts in zip(_ELEMENTS, rows, strict=False):
            reading[name] = {ix.POOL_NAMES[pool]: -amounts[pool] for pool in range(ix.OUTSIDE, ix.POOLS)}
            reading[name][_STOCK] = sum(amounts[: ix.OUTSIDE])
        return reading | {"water": self._steering.water_flows() | {_STOCK: self._steering.water_stock()}}

    def soil_carbon(self) -> float:
        """somsc, less what acceleration towards equilibrium has put there."""
        carbon, unlabelled, labelled = self._carbon_rows
        accelerated = unlabelled[ix.ACCELERATED] + labelled[ix.ACCELERATED]
        return float(carbon[HUMUS[0]] + carbon[HUMUS[1]] + carbon[HUMUS[2]] + accelerated)

    def _gases(self) -> tuple[float, float]:
        year = self._steering.run.ledger.year
        return (year.gases.n2o, year.ch4yrem - year.ch4yrox) if self._has_gases else (0.0, 0.0)

    def close_year(self, year: int) -> None:
        """Note a year that has just ended."""
        carbon, (n2o, ch4) = self.soil_carbon(), self._gases()
        self._years.extend((year, carbon - self._carbon, n2o - self._gases_before[0], ch4 - self._gases_before[1]))
        self._carbon, self._gases_before = carbon, (0.0, 0.0)

    def book_change(self, reading: Reading, soil_carbon: float) -> None:
        """Note what has been set by hand since those were read."""
        for name, now in self.reading().items():
            self._by_hand[name] += now[_STOCK] - reading[name][_STOCK]
        self._carbon += self.soil_carbon() - soil_carbon

    def accounts(self) -> Accounts:
        """The accounts of the run so far."""
        changes = {
            name: {cause: total - self._first[name][cause] for cause, total in now.items()}
            | {_BY_HAND: self._by_hand[name]}
            for name, now in self.reading().items()
        }
        return Accounts(changes, np.array(self._years).reshape(-1, 4), self._has_gases)


def _with_units(frame: "pd.DataFrame") -> "pd.DataFrame":
    frame.attrs["units"] = {name: _UNITS[name] for name in frame.columns}
    return frame


def flows(accounts: Accounts) -> "pd.DataFrame":
    """The net gain of each substance by each cause that has any."""
    import pandas as pd

    frame = pd.DataFrame(accounts.changes).drop(_STOCK).fillna(0.0) + 0.0
    return _with_units(frame[(frame != 0).any(axis=1)].rename_axis("cause"))


def budget(accounts: Accounts) -> "pd.DataFrame":
    """Inputs, outputs, leaks, the change in stock, and what is left over."""
    import pandas as pd

    columns = {}
    for name, changes in accounts.changes.items():
        gains = [gain for cause, gain in changes.items() if cause not in (_STOCK, _LEAKS)]
        inputs, outputs = sum(max(gain, 0.0) for gain in gains), sum(max(-gain, 0.0) for gain in gains)
        leaks, change = 0.0 - changes.get(_LEAKS, 0.0), changes[_STOCK]
        columns[name] = [inputs, outputs, leaks, change, inputs - outputs - leaks - change]
    return _with_units(pd.DataFrame(columns, ["inputs", "outputs", "leaks", "change in stock", "residual"]))


def greenhouse_gases(accounts: Accounts, gwp_n2o: float, gwp_ch4: float) -> "pd.DataFrame":
    """Each year's emissions in g CO2-eq/m2."""
    import pandas as pd

    year, carbon, n2o, ch4 = accounts.years.T
    columns = {"soil C": -carbon * _CO2_PER_C}
    if accounts.has_gases:
        columns |= {"N2O": n2o * _N2O_PER_N * gwp_n2o, "CH4": ch4 * _CH4_PER_C * gwp_ch4}
    frame = pd.DataFrame(columns, pd.Index(year.astype(np.int64), name="year"))
    frame["total"] = frame.sum(axis=1)
    frame.attrs["units"] = dict.fromkeys(frame.columns, "g CO2-eq/m2/year")
    return frame
