"""Guessing where a slowly converging iteration will end (Anderson mixing)."""

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
_REMEMBERED = 8
_NOISE = 1e-4  # changes below this are round-off that the soil water has amplified


class Extrapolator:
    """Seeks the x at which a cycle changes nothing, from the starts and the changes of recent cycles."""

    def __init__(self) -> None:
        self._starts: list[Vector] = []
        self._changes: list[Vector] = []

    def next_start(self, start: Vector, change: Vector) -> Vector:
        """The end of that combination of recent cycles whose changes come nearest to cancelling."""
        self._starts, self._changes = [*self._starts[-_REMEMBERED:], start], [*self._changes[-_REMEMBERED:], change]
        moves, responses = np.diff(self._starts, axis=0), np.diff(self._changes, axis=0)
        damped = responses @ responses.T + _NOISE**2 * np.eye(len(responses))
        weights = np.linalg.solve(damped, responses @ change)
        return np.asarray(start + change - weights @ (moves + responses), dtype=np.float64)
