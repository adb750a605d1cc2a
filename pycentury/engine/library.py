"""The options that a run's events load, packed one after another for the compiled model."""

import ctypes
from typing import Any

from pycentury.model.records import Record


class PackedLibrary:
    """Each distinct option is kept once. `memory` is replaced whenever one is added."""

    def __init__(self) -> None:
        self._positions: dict[bytes, int] = {}
        self._size = 0
        self.memory: Any = (ctypes.c_uint8 * 16384)()

    def add(self, option: Record) -> int:
        """The position of an option."""
        packed = bytes(option)
        if packed not in self._positions:
            if self._size + len(packed) > len(self.memory):
                self.memory = (ctypes.c_uint8 * (2 * len(self.memory))).from_buffer_copy(bytes(self.memory) * 2)
            ctypes.memmove(ctypes.addressof(self.memory) + self._size, packed, len(packed))
            self._positions[packed] = self._size
            self._size += len(packed)
        return self._positions[packed]
