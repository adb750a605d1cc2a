"""Checks on a deck's values, apart from reading them, so that a deck can be changed and checked again.

The compiled model has no bounds checks: only a deck without errors may reach it.
"""

from collections.abc import Iterator

from legacy_io.deck import Deck
from legacy_io.option_checks import check_option
from legacy_io.problems import Problem
from legacy_io.rules import fault, positive
from legacy_io.schedule_checks import check_schedule
from legacy_io.site_checks import check_fix, check_layers, check_site, element_count
from legacy_io.soils import mineral_layer_count

_EVI_DRIVERS = 4


def check_deck(deck: Deck, extending: bool = False) -> list[Problem]:
    """Everything that is wrong with a deck. `extending` says that the run starts from an earlier run's state."""
    problems = check_part(deck, "site", extending=extending)
    return problems + ([] if any(problem.is_error for problem in problems) else check_schedule(deck))


def check_part(deck: Deck, part: str, option: str = "", *, extending: bool = False) -> list[Problem]:
    """The errors that a change to one part of a sound deck can have brought, the schedule's own apart.

    `part` is "fix", "site", "layers", or a kind of option such as "crop", whose name is then `option`.
    """
    elements = element_count(deck.site)
    if part not in ("fix", "site", "layers"):
        return check_option(part, deck.options[part][option], elements)
    problems = check_fix(deck.fix, elements)
    problems += check_layers(deck.layers, None if problems else deck.fix, (deck.layers or (deck.site,))[0].place)
    if not problems:
        problems += check_relations(deck)
    if part == "site":
        # NELEM decides which of the other files' values count.
        problems += check_site(deck.site, extending)
        for kind, options in deck.options.items():
            problems += [problem for values in options.values() for problem in check_option(kind, values, elements)]
    return problems


def check_relations(deck: Deck) -> Iterator[Problem]:
    """The errors that lie between the files of a deck whose fix.100 and soil layers are sound."""
    count = mineral_layer_count(deck.fix, deck.layers)
    if deck.site.values["nlayer"] != count:
        yield fault(deck.site, "nlayer", f"follows from ADEP and the depth of the soil, which make it {count}")
    if deck.schedule.co2_option > 0:
        yield from positive(deck.fix, "co2ppm(1:2)")
    if deck.site.values["usexdrvrs"] == _EVI_DRIVERS or any(weather.evi for weather in deck.weather.values()):
        for name, crop in deck.options.get("crop", {}).items():
            if crop.values["emax"] == 0 and "emax" not in crop.places:
                yield Problem(crop.place, f"crop {name} is from a version without EMAX, so it cannot use EVI data")
