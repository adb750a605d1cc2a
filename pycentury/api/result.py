"""What a run gives back."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from pycentury.api.arguments import Names, listed, plain, unknown
from pycentury.api.last_record import LastRecord
from pycentury.api.outputs import Gathered, table_name

if TYPE_CHECKING:
    import pandas as pd


class Result:
    """The output of a run. It can be pickled, and a following run can start from it."""

    def __init__(self, records: Gathered, tables: Mapping[str, Gathered], last: LastRecord) -> None:
        self._records, self._tables, self._last = records, tables, last

    @property
    def last(self) -> LastRecord:
        """Every .bin variable at the end: a small value that is all that a following run needs."""
        return self._last

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        """One variable, or "time", in every record, as a NumPy array."""
        return self._records.values[:, self._index(name)].astype(np.float64)

    def _index(self, name: str) -> int:
        names = self._records.names
        if plain(name) in names:
            return names.index(plain(name))
        if plain(name) in self._last:
            raise unknown(name, "among the variables that this run was asked to keep", ())
        raise unknown(name, "an output variable", self._last)

    def table(self, variables: Names | None = None) -> "pd.DataFrame":
        """The .bin records, indexed by time in years."""
        import pandas as pd

        names = self._records.names
        chosen = range(1, len(names)) if variables is None else [self._index(name) for name in listed(variables)]
        values = self._records.values[:, chosen].astype(np.float64)
        return pd.DataFrame(values, pd.Index(self["time"], name="time"), [names[index] for index in chosen])

    def daily(self, name: str) -> "pd.DataFrame":
        """One of the tables that the run was asked for, indexed by date."""
        import pandas as pd

        if table_name(name) not in self._tables:
            raise unknown(name, "among the tables that this run was asked for with daily=", self._tables)
        names, values, dates = self._tables[table_name(name)]
        return pd.DataFrame(values.astype(np.float64), pd.DatetimeIndex(np.asarray(dates), name="date"), list(names))
