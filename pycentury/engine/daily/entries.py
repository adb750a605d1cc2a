"""The ways into the daily model's machine code."""

from pycentury.engine.tables import DAY, HARVEST, MONTH, RECORD, YEAR, Streams, Term, collect
from pycentury.engine.text_rows import format_rows
from pycentury.model.clock import DECEMBER
from pycentury.model.daily.day import advance_day
from pycentury.model.daily.start import start_run
from pycentury.model.daily.state import Run
from pycentury.model.kernel import kernel
from pycentury.model.parameters.schedule import Event
from pycentury.model.records import Bytes, Many, Singles
from pycentury.model.trouble import NO_TROUBLE, NOT_FINITE


@kernel
def start(run: Run, library: Bytes, streams: Streams, terms: Many[Term], values: Singles) -> int:
    """Start a run and collect its first record. Gives a trouble code."""
    run.report.is_wanted = streams.of[DAY].stop_term > streams.of[DAY].first_term
    code = start_run(run, library)
    return code if collect(run, streams.of[RECORD], terms, values) else NOT_FINITE


@kernel
def _is_due(run: Run, rhythm: int, ignores_output_start: bool) -> bool:
    clock = run.clock
    if rhythm == RECORD or rhythm == HARVEST:
        return clock.is_record_due if rhythm == RECORD else run.harvest.is_new
    if clock.time < clock.output_start and not ignores_output_start:
        return False
    return rhythm == DAY or (clock.day == clock.month_ends and (rhythm == MONTH or clock.month == DECEMBER))


@kernel
def advance(
    run: Run, events: Many[Event], library: Bytes, streams: Streams, terms: Many[Term], values: Singles, last_day: int
) -> int:
    """Simulate the days of this year up to `last_day`, collecting rows. Gives a trouble code."""
    clock = run.clock
    while clock.day < min(last_day, clock.days_in_year) and run.trouble == NO_TROUBLE:
        advance_day(run, events, library)
        for rhythm in range(YEAR + 1):
            if _is_due(run, rhythm, streams.ignores_output_start) and not collect(
                run, streams.of[rhythm], terms, values
            ):
                run.trouble = NOT_FINITE
    if clock.day == clock.days_in_year and run.trouble == NO_TROUBLE:
        clock.year, clock.day = clock.year + 1, 0
    return run.trouble


ENTRIES = [start, advance, format_rows]
