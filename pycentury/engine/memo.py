"""Reusing what was worked out from a part of a deck, in runs of the decks that share that part."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
_MOST_RESULTS = 64


def per_part(function: Function) -> Function:
    """Keep the latest results of a pure function, which its callers must not change.

    The first argument is an immutable part of a deck, and is known by its identity. The others must be hashable.
    """
    results: dict[tuple[Any, ...], tuple[object, Any]] = {}

    @wraps(function)
    def remembering(part: object, *others: Any) -> Any:
        key = (id(part), *others)
        if (found := results.get(key)) is None:
            if len(results) >= _MOST_RESULTS:
                results.clear()
            found = results[key] = part, function(part, *others)  # holding the part keeps its identity unique
        return found[1]

    return cast(Function, remembering)
