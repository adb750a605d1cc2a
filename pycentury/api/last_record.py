"""The end of a run as the original hands it to the next: one .bin record, in single precision."""

from collections.abc import Iterator, Mapping, Sequence

from legacy_io.bin_layouts import Layout, convert, layout
from legacy_io.problems import Place, error
from pycentury.api.arguments import LARGEST


class LastRecord(Mapping[str, float]):
    """The .bin variables at the end of a run, by name. A run that starts from it behaves as with `-e`."""

    def __init__(self, values: Sequence[float]) -> None:
        self._values = dict(zip(layout(len(values)).names, values, strict=True))

    def __getitem__(self, name: str) -> float:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __reduce__(self) -> tuple[object, ...]:
        return LastRecord, (list(self._values.values()),)

    def __repr__(self) -> str:
        return f"<LastRecord of {len(self)} variables>"

    def _for_layout(self, target: Layout) -> Mapping[str, float]:
        if not sum(map(abs, self._values.values())) < LARGEST:
            wrong = max(self._values, key=lambda name: not abs(self._values[name]) < LARGEST / len(self))
            raise error(Place("start"), f"cannot be extended: {wrong} is not a finite number in its last record")
        source = layout(len(self))
        return self._values if source is target else convert(list(self._values.values()), source, target)
