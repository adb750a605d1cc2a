"""Writing rows of numbers as text in compiled code, which a run with daily files spends most of its time on."""

import ctypes
from array import array
from typing import Any

from legacy_io.out_files import OutFile
from pycentury.engine.native.program import Program
from pycentury.model.kernel import bits_of, inlined, kernel
from pycentury.model.records import Bytes, Many, Record, Singles, var

_BLANK, _STAR, _MINUS, _POINT, _ZERO = b" *-.0"
_ROUNDER = 1.5 * 2.0**52  # adding and removing it rounds to an integer, ties to even
_LARGEST = 1e15
_LONGEST_NUMBER = 18


class Cell(Record):
    """Some fixed text, and then a number unless `column` is negative."""

    text: Bytes = var("", "the fixed text", 8)
    text_length: int
    column: int
    width: int
    decimals: int
    scale: float
    has_stars: int = var("flag", "whether a number that does not fit becomes asterisks")


@inlined
def _length(units: int, decimals: int, is_negative: bool) -> int:
    digits, limit = 1, 10
    while units >= limit:
        digits, limit = digits + 1, limit * 10
    return max(digits, decimals + 1) + (1 if decimals > 0 else 0) + (1 if is_negative else 0)


@inlined
def _write_number(text: Bytes, at: int, cell: Cell, value: float) -> int:
    """A single-precision number times a small power of ten is exact, so this rounds as printf does."""
    units = int((abs(value) * cell.scale + _ROUNDER) - _ROUNDER)
    is_negative = bits_of(value) < 0
    length = _length(units, cell.decimals, is_negative)
    width = abs(cell.width)
    is_starred = cell.has_stars != 0 and length > width
    for k in range(width):
        text[at + k] = _STAR if is_starred else _BLANK
    if is_starred:
        return at + width
    end = at + (length if cell.width < 0 else max(width, length))
    point = end - 1 - cell.decimals if cell.decimals > 0 else -1
    text[end - length] = _MINUS
    for k in range(end - 1, end - length - (0 if is_negative else 1), -1):
        if k == point:
            text[k] = _POINT
        else:
            rest = max(units, 0) // 10
            text[k], units = _ZERO + units - 10 * rest, rest
    return at + max(width, length)


@kernel
def format_rows(values: Singles, row_length: int, cells: Many[Cell], text: Bytes) -> int:
    """Write every row, and give the length of the text; 0 if a number is too large for this method."""
    at = 0
    for row in range(0, len(values), row_length):
        for k in range(len(cells)):
            cell = cells[k]
            for i in range(len(cell.text)):
                text[at + i] = cell.text[i]
            at += cell.text_length
            if cell.column >= 0:
                value = values[row + cell.column]
                if not abs(value) * cell.scale < _LARGEST:
                    return 0
                at = _write_number(text, at, cell, value)
    return at


def _cell(text: str, column: int = -1, width: int = 0, decimals: int = 0, style: str = "") -> Cell:
    characters = (ctypes.c_uint8 * 8)(*text.encode())
    return Cell(characters, len(text), column, width, decimals, 10.0**decimals, style == "F")


class RowWriter:
    """Formats one file's columns, which start at `first` in rows of `row_length` values."""

    def __init__(self, layout: OutFile, first: int, row_length: int, program: Program) -> None:
        self._layout, self._first, self._row_length, self._program = layout, first, row_length, program
        cells = [_cell(field.before, column, *field[1:]) for column, field in enumerate(layout.fields, first)]
        self._cells = (Cell * (len(cells) + 1))(*cells, _cell(layout.ending))
        self._longest_row = sum(8 + max(abs(cell.width), _LONGEST_NUMBER) for cell in self._cells)
        self._has_names = any(field.style == "s" for field in layout.fields)

    def text(self, values: "array[float]", scratch: bytearray) -> bytes | memoryview:
        """The lines for these rows. They may lie in `scratch`, and so last until it is next used."""
        rows = range(self._first, len(values), self._row_length)
        if not self._has_names:
            scratch.extend(bytes(max(len(rows) * self._longest_row - len(scratch), 0)))
            numbers: Any = (ctypes.c_float * len(values)).from_buffer(values)
            text: Any = (ctypes.c_uint8 * len(scratch)).from_buffer(scratch)
            if length := self._program.call(format_rows, numbers, self._row_length, self._cells, text):
                return memoryview(scratch)[:length]
        count = len(self._layout.fields)
        return "".join(self._layout.row(values[start : start + count]) for start in rows).encode()
