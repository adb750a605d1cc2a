"""The weather and scalar files that a schedule calls for."""

import os
from collections.abc import Mapping, Sequence

from legacy_io.deck import Block, Parameters, Schedule, Weather
from legacy_io.evi import evi_name, read_evi
from legacy_io.problems import InputError, Place, Problem, error
from legacy_io.scalars import read_scalars, scalar_files
from legacy_io.text import find_file, suggest
from legacy_io.timeline import spans
from legacy_io.weather import read_weather
from legacy_io.weather_checks import check_weather

Scalars = Mapping[str, Mapping[int, Sequence[float]]]


def read_drivers(
    schedule: Schedule, site: Parameters, folder: str, problems: list[Problem]
) -> tuple[Mapping[str, Weather], Scalars]:
    """The weather by the blocks' file names, and the scalars by file name and year.

    Faults in the years that the run reaches are added to `problems`. `check_schedule` finds the same ones again.
    """
    weather: dict[str, Weather] = {}
    tried = set()
    reached = len(list(spans(schedule)))
    for index, block in enumerate(schedule.blocks):
        if block.weather_choice == "C" or not block.weather_file or block.weather_file in tried:
            continue
        tried.add(block.weather_file)
        found: list[Problem] = []
        try:
            weather[block.weather_file] = _read_block_weather(block, folder, found)
        except InputError as fault:
            found += fault.problems
        problems += found if index < reached else [problem._replace(is_error=False) for problem in found]
    if all(block.weather_file in weather for block in schedule.blocks[:reached] if block.weather_choice != "C"):
        problems += check_weather(schedule, weather, site)
    return weather, _read_scalar_files(schedule, folder, problems)


def _read_block_weather(block: Block, folder: str, problems: list[Problem]) -> Weather:
    name = block.weather_file
    path = find_file(name, folder)
    if path is None and "." in name.split()[0]:
        name = name.split()[0]
        path = find_file(name, folder)
    if path is None:
        raise _not_found(block.place, f"this block's weather file, {block.weather_file},", name, folder)
    weather = read_weather(path, name)
    evi_path = find_file(evi_name(name), folder)
    return weather._replace(evi=read_evi(evi_path, evi_name(name), problems)) if evi_path else weather


def _read_scalar_files(schedule: Schedule, folder: str, problems: list[Problem]) -> Scalars:
    scalars = {}
    for name, first_year in scalar_files(schedule).items():
        found: list[Problem] = []
        try:
            path = find_file(name, folder)
            if path is None:
                raise _not_found(schedule.place, f"{name}, which the header calls for,", name, folder)
            scalars[name] = read_scalars(path, name, schedule.last_year, found)
        except InputError as fault:
            found += fault.problems
        is_reached = first_year <= schedule.last_year
        problems += found if is_reached else [problem._replace(is_error=False) for problem in found]
    return scalars


def _not_found(place: Place, what: str, name: str, folder: str) -> InputError:
    try:
        names = [entry for entry in os.listdir(folder or ".") if not entry.endswith((".sch", ".100", ".bin", ".lis"))]
    except OSError:
        names = []
    return error(place, f"{what} is not found{suggest(name, sorted(names))}")
