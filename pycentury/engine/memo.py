"""Reusing what was worked out from parts of a deck, in runs of the decks that share those parts."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Generic, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
Value = TypeVar("Value")


class Memo(Generic[Value]):
    """A few values, each for some immutable parts of a deck, which are known by their identity, and a hashable key."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._values: dict[tuple[object, ...], tuple[object, Value]] = {}

    def get(self, parts: tuple[object, ...], key: object = None) -> Value | None:
        """The value, if it is still kept. The caller must not change it."""
        found = self._values.get((key, *map(id, parts)))
        return None if found is None else found[1]

    def keep(self, parts: tuple[object, ...], key: object, value: Value) -> Value:
        """Keep a value, and give it back."""
        if len(self._values) >= self._most:
            self._values.clear()
        self._values[key, *map(id, parts)] = parts, value  # holding the parts keeps their identities unique
        return value


def per_part(function: Function) -> Function:
    """Keep the latest results of a pure function, whose first argument is a part and whose others are the key."""
    memo: Memo[Any] = Memo(64)

    @wraps(function)
    def remembering(part: object, *others: Any) -> Any:
        found = memo.get((part,), others)
        return memo.keep((part,), others, function(part, *others)) if found is None else found

    return cast(Function, remembering)
