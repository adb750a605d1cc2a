"""The Century and DayCent ecosystem models.

The names in `__all__` are public. They are imported on first use, so that the command starts without them.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from legacy_io.problems import InputError
    from pycentury.api.deck import Deck, load
    from pycentury.api.last_record import LastRecord
    from pycentury.api.result import Result

    __version__: str

__all__ = ["Deck", "InputError", "LastRecord", "Result", "load"]

_MODULES = {
    "Deck": "pycentury.api.deck",
    "InputError": "legacy_io.problems",
    "LastRecord": "pycentury.api.last_record",
    "Result": "pycentury.api.result",
    "load": "pycentury.api.deck",
}


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name == "__version__":
        return import_module("pycentury._version").VERSION
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
