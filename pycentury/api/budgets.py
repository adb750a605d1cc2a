"""A run's budgets of carbon, nutrients and water, and its yearly greenhouse gases."""

from array import array
from operator import add
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pycentury.engine.steering import Steering
from pycentury.engine.tables import soil_carbon
from pycentury.model import indices as ix
from pycentury.model.pools import Pools

if TYPE_CHECKING:
    import pandas as pd

_STOCK, _BY_HAND, _LEAKS = "stock", "set by hand", ix.POOL_NAMES[ix.LEAKED]
_ELEMENTS = ("C", "N", "P", "S")
_UNITS = {**{name: f"g {name}/m2" for name in _ELEMENTS}, "water": "cm"}
_CO2_PER_C, _N2O_PER_N, _CH4_PER_C = 44.009 / 12.011, 44.013 / 28.014, 16.043 / 12.011


class Reading(NamedTuple):
    """A copy of the pools at one moment, and the stock of water and all that has come in by each cause."""

    pools: Pools
    water: dict[str, float]

    def totals(self) -> dict[str, dict[str, float]]:
        """For each substance, the stock and all that has come in by each cause."""
        pools: Any = self.pools
        carbon, totals = list(map(add, pools.isotope[ix.UNLABELLED], pools.isotope[ix.LABELLED])), {}
        rows = [carbon, *(pools.element[element][:] for element in range(pools.elements))]
        for name, amounts in zip(_ELEMENTS, rows, strict=False):
            totals[name] = {ix.POOL_NAMES[pool]: -amounts[pool] for pool in range(ix.OUTSIDE, ix.POOLS)}
            totals[name][_STOCK] = sum(amounts[: ix.OUTSIDE])
        return totals | {"water": self.water}


class Accounts(NamedTuple):
    """What a run's budgets and each year's greenhouse gases follow from.

    `year_ends` are the engine's, from `first_year` on. `soil_carbon` is that from which a year's change counts, by the
    year's index, where it is not the last year's end. `gases_before` were emitted in the first year before the run.
    """

    first: Reading
    last: Reading
    by_hand: dict[str, float]
    first_year: int
    year_ends: "array[float]"
    soil_carbon: dict[int, float]
    gases_before: tuple[float, float] | None

    def changes(self) -> dict[str, dict[str, float]]:
        """For each substance, the change in its stock and its gain by each cause."""
        first = self.first.totals()
        return {
            name: {cause: total - first[name][cause] for cause, total in last.items()}
            | {_BY_HAND: self.by_hand.get(name, 0.0)}
            for name, last in self.last.totals().items()
        }


class Bookkeeper:
    """Reads a simulation's accounts at its start, and keeps those of the ends of its years."""

    def __init__(self, steering: Steering) -> None:
        self._steering, self._first_year = steering, steering.simulation.year
        self._first, self._year_ends = self.reading(), array("d")
        self._by_hand: dict[str, float] = {}
        self._carbon = {0: soil_carbon(self._first.pools)}
        self._gases_before = None
        if steering.deck.layers:
            year = steering.run.ledger.year
            self._gases_before = (year.gases.n2o, year.ch4yrem - year.ch4yrox) if steering.step else (0.0, 0.0)

    def reading(self) -> Reading:
        """The accounts now."""
        steering = self._steering
        water = steering.water_flows() | {_STOCK: steering.water_stock()}
        return Reading(Pools.from_buffer_copy(steering.run.pools), water)

    def close_years(self) -> None:
        """Note the years that have ended in the simulation's latest advance."""
        self._year_ends.fromlist(self._steering.simulation.tables.year_ends)

    def book_change(self, before: Reading) -> None:
        """Note what has been set by hand since a reading."""
        now, earlier, index = self.reading(), before.totals(), len(self._year_ends) // 3
        for name, totals in now.totals().items():
            self._by_hand[name] = self._by_hand.get(name, 0.0) + (totals[_STOCK] - earlier[name][_STOCK])
        counted_from = self._carbon[index] if index in self._carbon else self._year_ends[-3]
        self._carbon[index] = counted_from + (soil_carbon(now.pools) - soil_carbon(before.pools))

    def accounts(self) -> Accounts:
        """The accounts of the run so far."""
        of_years = self._first_year, self._year_ends[:], dict(self._carbon), self._gases_before
        return Accounts(self._first, self.reading(), dict(self._by_hand), *of_years)


def _with_units(frame: "pd.DataFrame") -> "pd.DataFrame":
    frame.attrs["units"] = {name: _UNITS[name] for name in frame.columns}
    return frame


def flows(accounts: Accounts) -> "pd.DataFrame":
    """The net gain of each substance by each cause that has any."""
    import pandas as pd

    frame = pd.DataFrame(accounts.changes()).drop(_STOCK).fillna(0.0) + 0.0
    return _with_units(frame[(frame != 0).any(axis=1)].rename_axis("cause"))


def budget(accounts: Accounts) -> "pd.DataFrame":
    """Inputs, outputs, leaks, the change in stock, and what is left over."""
    import pandas as pd

    columns = {}
    for name, changes in accounts.changes().items():
        gains = [gain for cause, gain in changes.items() if cause not in (_STOCK, _LEAKS)]
        inputs, outputs = sum(max(gain, 0.0) for gain in gains), sum(max(-gain, 0.0) for gain in gains)
        leaks, change = 0.0 - changes.get(_LEAKS, 0.0), changes[_STOCK]
        columns[name] = [inputs, outputs, leaks, change, inputs - outputs - leaks - change]
    return _with_units(pd.DataFrame(columns, ["inputs", "outputs", "leaks", "change in stock", "residual"]))


def greenhouse_gases(accounts: Accounts, gwp_n2o: float, gwp_ch4: float) -> "pd.DataFrame":
    """Each year's emissions in g CO2-eq/m2."""
    import pandas as pd

    ends = np.array(accounts.year_ends).reshape(-1, 3)
    ends[:1, 1:] -= accounts.gases_before or 0.0
    carbon, n2o, ch4 = ends.T
    before = [accounts.soil_carbon.get(index, carbon[index - 1]) for index in range(len(ends))]
    columns = {"soil C": -(carbon - before) * _CO2_PER_C}
    if accounts.gases_before:
        columns |= {"N2O": n2o * _N2O_PER_N * gwp_n2o, "CH4": ch4 * _CH4_PER_C * gwp_ch4}
    frame = pd.DataFrame(columns, pd.Index(accounts.first_year + np.arange(len(ends), dtype=np.int64), name="year"))
    frame["total"] = frame.sum(axis=1)
    frame.attrs["units"] = dict.fromkeys(frame.columns, "g CO2-eq/m2/year")
    return frame
