"""A run of the monthly model."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import ClassVar

from legacy_io.bin_layouts import MONTHLY, layout
from legacy_io.dates import MONTH_NAMES
from legacy_io.deck import Deck
from legacy_io.out_files import OutFile
from legacy_io.scalars import scalar_files
from pycentury.engine.header import NO_EFFECTS, fill_header
from pycentury.engine.monthly import entries
from pycentury.engine.monthly.names import harvest_file, monthly_catalog
from pycentury.engine.monthly.planner import Planner, option_record
from pycentury.engine.packing import fill
from pycentury.engine.scalars import ScalarReader
from pycentury.engine.simulation import Simulation
from pycentury.model.kernel import single
from pycentury.model.monthly.state import Run


class MonthlySimulation(Simulation):
    """A CENTURY 4.7 deck, month by month. All that changes during the run is in `run`."""

    layout = layout(MONTHLY)
    catalog = monthly_catalog(layout)
    module: ClassVar[ModuleType] = entries
    run: Run
    _years_shifted = 0

    @classmethod
    def text_file(cls, deck: Deck, name: str) -> tuple[OutFile, Sequence[str]]:
        return harvest_file()

    @property
    def is_between_years(self) -> bool:
        return self.run.clock.months_done == 0

    @property
    def date(self) -> str:
        clock = self.run.clock
        return f"in {MONTH_NAMES[clock.month]} {clock.year}" if clock.months_done else "at its start"

    def shift_years(self, years: int) -> None:
        self.run.clock.year += years
        self._years_shifted += years

    def _start(self, start: Mapping[str, float] | None) -> int:
        deck, run, site = self.deck, Run(), self.deck.site.values
        self.run, self.planner, self._scalars = run, Planner(deck), ScalarReader(deck)
        self._first_years = [block.record.first_year for block in self.planner.blocks]
        self._has_scalars = bool(scalar_files(deck.schedule))
        fill(run.fix, deck.fix.values)
        fill(run.site, site)
        fill(run.ground, site)
        fill_header(run.header, deck.schedule)
        run.header.microcosm = single(deck.schedule.microcosm)
        run.clock.year, run.clock.last_year = deck.schedule.first_year, deck.schedule.last_year
        run.scalars, run.is_extension = self._scalars.of_year(run.clock.year), start is not None
        for plant in ("crop", "tree"):
            setattr(run.options, plant, option_record(deck, plant, {}))
        if start is None:
            pools = {
                label: single(value) for label, value in site.items() if label.split("(")[0] in self.catalog.variables
            }
            start = NO_EFFECTS | pools
        self.set_values(start)
        tables, plants = self.tables, self.planner.initial_plants()
        return self.program.call(
            entries.start, run, plants, self.planner.library.memory, tables.streams, tables.terms, tables.values
        )

    def _advance(self, step: int) -> int:
        run, tables, year = self.run, self.tables, self.year
        block = self.planner.blocks[bisect_right(self._first_years, year) - 1]
        if self.is_between_years:
            run.block = block.record
            if block.file:
                run.readings = self.planner.readings(block, year - self._years_shifted)
            if self._has_scalars:
                run.scalars = self._scalars.of_year(year)
        arguments = (block.events, self.planner.library.memory, tables.streams, tables.terms, tables.values, step)
        return self.program.call(entries.advance, run, *arguments)
