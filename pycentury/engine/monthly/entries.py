"""The ways into the monthly model's machine code."""

from pycentury.engine.tables import HARVEST, MONTH, RECORD, YEAR, Streams, Term, collect
from pycentury.engine.text_rows import format_rows
from pycentury.model.kernel import kernel
from pycentury.model.monthly.month import advance_month
from pycentury.model.monthly.start import start_run
from pycentury.model.monthly.state import Run
from pycentury.model.parameters.schedule import Event
from pycentury.model.records import Bytes, Many, Singles
from pycentury.model.trouble import NO_TROUBLE, NOT_FINITE


@kernel
def _add_row(run: Run, streams: Streams, rhythm: int, terms: Many[Term], values: Singles) -> None:
    if not collect(run, streams.of[rhythm], terms, values):
        run.trouble = NOT_FINITE


@kernel
def start(run: Run, plants: Many[Event], library: Bytes, streams: Streams, terms: Many[Term], values: Singles) -> int:
    """Start a run and collect its first record. Gives a trouble code."""
    start_run(run, plants, library)
    _add_row(run, streams, RECORD, terms, values)
    return run.trouble


@kernel
def advance(
    run: Run, events: Many[Event], library: Bytes, streams: Streams, terms: Many[Term], values: Singles, last: int
) -> int:
    """Simulate the months of this year up to `last`, collecting rows. Gives a trouble code.

    Quirk: a run ends with one more record, even if its last month has had one.
    """
    clock = run.clock
    while clock.months_done < min(last, 12) and run.trouble == NO_TROUBLE:
        advance_month(run, events, library)
        if clock.is_record_due:
            _add_row(run, streams, RECORD, terms, values)
        if run.harvest.is_new:
            _add_row(run, streams, HARVEST, terms, values)
        if clock.time >= clock.output_start or streams.ignores_output_start:
            for rhythm in range(MONTH, (YEAR if clock.months_done == 12 else MONTH) + 1):
                _add_row(run, streams, rhythm, terms, values)
    if clock.months_done == 12 and run.trouble == NO_TROUBLE:
        if clock.year == clock.last_year:
            _add_row(run, streams, RECORD, terms, values)
        clock.year, clock.months_done = clock.year + 1, 0
    return run.trouble


ENTRIES = [start, advance, format_rows]
