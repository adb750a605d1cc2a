"""Collecting rows of output while the compiled model runs.

A column is a name from the catalog, or a sum of names with factors, such as `1e4*gases.no - snlq`.
"""

import ctypes
from array import array
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from pycentury.engine.catalog import Catalog
from pycentury.model.kernel import kernel, number_at
from pycentury.model.records import Many, Record, Singles, var

RHYTHMS = ("record", "day", "harvest", "month", "year")
RECORD, DAY, HARVEST, MONTH, YEAR = range(5)
_MOST_ROWS = (14, 366, 366, 12, 1)  # in a year


class Term(Record):
    """One addend of a column."""

    position: int
    factor: float
    ends_column: int


class Stream(Record):
    """The rows of one rhythm."""

    first_term: int
    stop_term: int
    start: int = var("index", "where the rows start among the values")
    end: int = var("index", "where the next row goes")


class Streams(Record):
    """The rows of every rhythm."""

    of: Many[Stream] = var("", "one for each of RHYTHMS", len(RHYTHMS))
    ignores_output_start: bool = var("flag", "whether there are rows before a block's output starting year")


@kernel
def collect(run: Record, stream: Stream, terms: Many[Term], values: Singles) -> bool:
    """Add a row, and say whether all of it is finite."""
    total, end, is_finite = -0.0, stream.end, True
    for k in range(stream.first_term, stream.stop_term):
        term = terms[k]
        total += term.factor * number_at(run, term.position)
        if term.ends_column:
            is_finite &= abs(total) < 3.4e38
            values[end], end, total = total, end + 1, -0.0
    stream.end = end
    return is_finite


def addends(column: str) -> list[tuple[float, str]]:
    """The factors and names of a column."""
    terms = (term.rpartition("*") for term in column.replace(" - ", " + -1*").split(" + "))
    return [(float(factor or 1), name) for factor, _, name in terms]


@lru_cache(maxsize=64)
def _terms(catalog: Catalog, columns: tuple[str, ...]) -> bytes:
    terms = []
    for column in columns:
        terms += [Term(catalog.position(name), factor) for factor, name in addends(column)]
        terms[-1].ends_column = 1
    return b"".join(map(bytes, terms))


class Tables:
    """Room for a year's rows of the columns asked for, by rhythm."""

    def __init__(self, catalog: Catalog, columns: Mapping[str, Sequence[str]]) -> None:
        self.streams, terms, size = Streams(), b"", 0
        for index, (rhythm, rows) in enumerate(zip(RHYTHMS, _MOST_ROWS, strict=True)):
            stream, wanted = self.streams.of[index], tuple(columns.get(rhythm, ()))
            stream.first_term = len(terms) // ctypes.sizeof(Term)
            terms += _terms(catalog, wanted)
            stream.stop_term = len(terms) // ctypes.sizeof(Term)
            stream.start = stream.end = size
            size += rows * len(wanted)
        self.terms: Any = (Term * (len(terms) // ctypes.sizeof(Term))).from_buffer_copy(terms)
        self._values = array("f", bytes(4 * size))
        self.values: Any = (ctypes.c_float * size).from_buffer(self._values)
        self._wanted = [(rhythm, self.streams.of[RHYTHMS.index(rhythm)]) for rhythm in columns]

    def take(self) -> dict[str, "array[float]"]:
        """The values of the rows collected since the last call, row after row, for the rhythms that have any."""
        taken = {}
        for rhythm, stream in self._wanted:
            if stream.end > stream.start:
                taken[rhythm] = self._values[stream.start : stream.end]
                stream.end = stream.start
        return taken
