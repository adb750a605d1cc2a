"""Turning a monthly schedule into the records that the compiled model reads. All of it follows from the deck alone."""

from array import array
from collections.abc import Mapping
from typing import Any, NamedTuple

from legacy_io.deck import Deck, Event
from legacy_io.events import LIBRARY
from legacy_io.timeline import spans
from pycentury.engine.library import PackedLibrary
from pycentury.engine.packing import fill
from pycentury.model.indices import CROPLAND, FOREST
from pycentury.model.monthly import parameters as monthly
from pycentury.model.monthly.state import Options
from pycentury.model.monthly.weather import FileYear
from pycentury.model.parameters import schedule
from pycentury.model.parameters.plants import Traits
from pycentury.model.records import Record, declared

_WEATHER = {"M": monthly.MEANS, "S": monthly.STOCHASTIC, "F": monthly.NEW_FILE}


class PlannedBlock(NamedTuple):
    """A block with its events. `years_read` of the weather `file` come before its first; "" means no file."""

    record: monthly.MonthlyBlock
    events: Any
    file: str
    years_read: int


def crop_value(name: str) -> float:
    """`crpval`: the sum of 1 to 26 for the letters of a name and of tenths for its digits, so 7.3 for G3."""
    return sum(int(c) / 10 if c in "0123456789" else ord(c) - 64 if "A" <= c <= "Z" else 0 for c in name)


def option_record(deck: Deck, kind: str, values: Mapping[str, float]) -> Record:
    """An option of a library. A plant takes FAVAIL from fix.100, and its roots end with the soil."""
    record: Record = fill(declared(Options)[kind][0](), values)
    if isinstance(record, Traits):
        fill(record, {label: value for label, value in deck.fix.values.items() if label.startswith("favail")})
        record.layers = min(max(record.layers, 0), int(deck.site.values["nlayer"]))
    return record


class Planner:
    """Packs a deck's blocks, options and weather."""

    def __init__(self, deck: Deck) -> None:
        self.deck, self.library = deck, PackedLibrary()
        self._options = {
            (kind, name): self.library.add(option_record(deck, kind, option.values))
            for kind, options in deck.options.items()
            for name, option in options.items()
        }
        self._readings: dict[tuple[str, int], FileYear] = {}
        self.blocks: list[PlannedBlock] = []
        file, years_read = "", 0
        for block, first, last in spans(deck.schedule):
            names = {event.name for event in block.events}
            source = _WEATHER.get(block.weather_choice, monthly.SAME_FILE)
            system = CROPLAND * ("CROP" in names) + FOREST * ("TREE" in names)
            output = int(block.output_year), int(block.output_month), int(block.output_interval)
            record = monthly.MonthlyBlock(first, block.repeat, system, source, *output)
            if source == monthly.NEW_FILE:
                file, years_read = block.weather_file, 0
            reads = source >= monthly.NEW_FILE
            self.blocks.append(PlannedBlock(record, self.events(block.events), file if reads else "", years_read))
            years_read += last - first + 1 if reads else 0

    def events(self, events: tuple[Event, ...]) -> Any:
        """The array for some events."""
        return (schedule.Event * len(events))(*map(self._event, events))

    def initial_plants(self) -> Any:
        """The header's crop and tree, as events."""
        header = self.deck.schedule
        plants = (("CROP", header.initial_crop), ("TREE", header.initial_tree))
        return self.events(tuple(Event(1, 1, kind, name, name, {}, header.place) for kind, name in plants if name))

    def _event(self, event: Event) -> schedule.Event:
        option = self._options[LIBRARY[event.name], event.option] if event.option else schedule.NOTHING
        value = crop_value(event.option) if event.name == "CROP" else event.values.get("value", 0.0)
        name = int.from_bytes(event.option.encode(errors="replace")[:6], "little")
        return schedule.Event(12 * event.year + event.day - 13, schedule.KINDS.index(event.name), option, value, name)

    def readings(self, block: PlannedBlock, year: int) -> FileYear:
        """A year of a block's weather file, which starts again when it ends."""
        years = self.deck.weather[block.file].years
        index = (block.years_read + year - block.record.first_year) % len(years)
        if (block.file, index) not in self._readings:
            columns = (*years[index].columns[:3], years[(index + 1) % len(years)].columns[2])
            values = array("d", array("f", [value for column in columns for value in column]))
            self._readings[block.file, index] = FileYear.from_buffer_copy(values)
        return self._readings[block.file, index]
