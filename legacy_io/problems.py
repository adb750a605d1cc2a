"""What is wrong with an input, and where."""

from collections.abc import Iterable
from typing import NamedTuple


class Place(NamedTuple):
    """A line of a file. Line 0 stands for the file as a whole."""

    file: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class Problem(NamedTuple):
    """One error or warning."""

    place: Place
    message: str
    is_error: bool = True

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class InputError(ValueError):
    """Input that cannot be used. `problems` holds every error and warning that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems if problem.is_error)


def error(place: Place, message: str) -> InputError:
    """An `InputError` of one problem, ready to raise."""
    return InputError([Problem(place, message)])
