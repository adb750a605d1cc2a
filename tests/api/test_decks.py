"""Reading and changing decks from Python."""

import pickle
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import pycentury
from legacy_io import InputFile
from pycentury import Event, InputError

CHANGES = {"fix.DEC4": 0.003, "fix.dec5(2)": 0.1, "crop.maize.PRDX": 1.7, "site.SITLAT": 35, "soil.SLPH(2)": 5.5}


def same_run(one, other):
    return one.run().table().equals(other.run().table())


def test_changed_values_act_as_edits_of_the_files(sites, example, tmp_path):
    folder = shutil.copytree(sites / "prairie", tmp_path / "deck")
    edits = {"fix.100": {"dec4": 0.003, "dec5(2)": 0.1}, "crop.100": {"MAIZE.prdx": 1.7}}
    for name, values in (edits | {"prairie.100": {"sitlat": 35}, "soils.in": {"slph(2)": 5.5}}).items():
        file = InputFile(str(folder / name))
        for label, value in values.items():
            file[label] = value
        file.save()
    deck, edited = example("prairie"), pycentury.load(folder / "example1.sch")
    before = deck.values()
    changed = deck.with_values(CHANGES)
    assert {name: changed.value(name) for name in CHANGES} == CHANGES
    assert changed == edited != deck
    assert same_run(changed, edited)
    assert deck.values() == before


@pytest.mark.parametrize("site", ["prairie", "forest", "rice", "monthly"])
def test_a_deck_survives_saving_pickling_and_its_own_parts(example, site, tmp_path):
    deck = example(site)
    copies = [pycentury.load(deck.save(tmp_path)), pickle.loads(pickle.dumps(deck)), deck.with_values(deck.values())]
    copies += [deck.with_events(deck.events), deck.with_weather(deck.weather())]
    assert [copy.fingerprint for copy in copies] == [deck.fingerprint] * 5
    with pytest.raises(InputError, match="overwrite=True"):
        deck.save(tmp_path)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("fix.dek4", 1, "did you mean fix.dec4?"),
        ("dec4", 1, "did you mean fix.dec4?"),
        ("site.prdx", 1, "did you mean crop.MAIZE.prdx"),
        ("fix.dec5", 1, "fix.dec5(1) to fix.dec5(2)"),
        ("soil.slph(40)", 7, "soil.slph(1) to soil.slph(12)"),
        ("crop.C6.prdx", 1, "it uses MAIZE, SOY, WHEAT"),
        ("fix.IDEF", 9, "fix.IDEF: IDEF is 9, but must be from 1 to 3"),
        ("fix.dec4", float("nan"), "finite number"),
        ("fix.dec4", "0.1", "finite number"),
        ("fix.DEC4", -0.001, "fix.DEC4: DEC4 is -0.001, but must be at least 0"),
        ("fix.p2co2(2)", 1.1, "P2CO2(2) is 1.1, but must be from 0 to 1"),
        ("site.drain", 50, "from 0 to 1"),
        ("soil.slph(2)", 15, "from 0 to 14"),
        ("crop.SOY.prdx", -1, "at least 0"),
        ("crop.SOY.fsdeth(2)", 95, "from 0 to 1"),
        ("harv.GRAIN.rmvstr", 50, "from 0 to 1"),
        ("fert.N8.feramt(1)", -8, "at least 0"),
        ("site.nlayer", 3, "follows from ADEP"),
        ("site.nelem", 4, "from 1 to 3"),
        ("site.usexdrvrs", 1, "extra columns"),
        ("fix.adep(1)", 11, "ADEP"),
        ("soil.slfldc(1)", 0.9, "saturates"),
        ("crop.MAIZE.himax", 0, "HIMAX is 0"),
    ],
)
def test_a_wrong_name_or_value_is_explained(prairie, name, value, message):
    with pytest.raises(InputError, match=re.escape(message)):
        prairie.with_values({name: value})


def test_a_value_out_of_range_that_the_files_have_is_kept(sites, tmp_path):
    file = InputFile(str(shutil.copytree(sites / "prairie", tmp_path / "deck") / "fix.100"))
    file["rsplig"] = 1.1
    file.save()
    deck = pycentury.load(tmp_path / "deck" / "example1.sch")
    assert deck.with_values(deck.values() | {"fix.dec4": 0.003}).value("fix.rsplig") == 1.1


def test_first_pools_matter_only_to_a_fresh_start(prairie):
    no_litter = prairie.with_values({"site.ivauto": 0, "site.clittr(1,1)": 0, "site.clittr(1,2)": 0})
    with pytest.raises(InputError, match="there must be some litter"):
        no_litter.run()
    start = prairie.run()
    assert no_litter.run(start).last == prairie.run(start).last


def test_events_act_as_edits_of_the_schedule(sites, example, tmp_path):
    schedule = shutil.copytree(sites / "prairie", tmp_path / "deck") / "example1.sch"
    text = schedule.read_text().replace("FERT N15", "FERT N15I").replace("   2  134", "   2  10 AFRT 0.9\n   2  134")
    schedule.write_text(text)
    deck = example("prairie")
    events = [event._replace(argument="N15I") if event.argument == "N15" else event for event in deck.events]
    changed = deck.with_events([*events, Event(1, 2, 10, "afrt", "0.9")])
    assert changed == pycentury.load(schedule) == pycentury.load(changed.save(tmp_path / "saved"))
    assert changed.with_events(pd.DataFrame(changed.events).itertuples(index=False)) == changed
    assert "fert.N15I.ninhib" in changed and "fert.N15I.ninhib" not in deck
    assert not same_run(changed, deck)


@pytest.mark.parametrize(
    ("event", "message"),
    [
        ((1, 1, 100, "FRET", "N8"), "did you mean FERT?"),
        ((1, 1, 100, "FERT", "N88"), "did you mean N8?"),
        ((1, 1, 100, "FERT", "(1N)\n1 2 FIRE"), "one line"),
        ((1, 1, 367, "PLTM"), "not an event of this rotation"),
        ((1, 1, 0, "PLTM"), "count from 1"),
        ((1, 4, 10, "PLTM"), "within the block's rotation, from 1 to 3"),
        ((1, 1, 10.5, "PLTM"), "whole number"),
        ((2, 1, 10, "PLTM"), "blocks are 1 to 1"),
        ((1, 1, 10, "TFST"), "none is chosen"),
        ("PLTM", "expected (block"),
    ],
)
def test_a_wrong_event_is_explained(prairie, event, message):
    with pytest.raises(InputError, match=re.escape(message)):
        prairie.with_events([*prairie.events, event])


def test_weather_comes_from_a_table(prairie):
    weather = prairie.weather()
    weather["tmax"] += 2
    weather.loc["2001-06-01", "precip"] = np.nan
    seen = prairie.with_weather(weather).run(daily="summary").daily("summary")
    expected = weather.fillna(0).iloc[: len(seen)]
    np.testing.assert_allclose(seen[["tmax", "tmin", "ppt"]], expected, atol=1e-5)
    measured = prairie.with_weather(weather.assign(srad=300.0))
    assert measured.value("site.usexdrvrs") == 2
    assert (measured.run(daily="daily").daily("daily")["srad"] == 300).all()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda table: table.drop(table.index[40]), "-02-11 comes where"),
        (lambda table: table.iloc[:-1], "the rows end"),
        (lambda table: table.iloc[::-1], "whole years"),
        (lambda table: table.iloc[:0], "a date for each row"),
        (lambda table: table.reset_index(drop=True), "a date for each row"),
        (lambda table: table.rename(columns={"precip": "prec"}), "did you mean precip"),
        (lambda table: table.drop(columns="tmin"), "expected .tmax, tmin, precip"),
        (lambda table: table.assign(tmax=np.inf), "tmax is inf"),
        (lambda table: table.assign(tmax="hot"), "must hold numbers"),
        (lambda table: table.assign(solrad=300, rhumid=np.nan, windsp=3), "relative humidity is missing"),
    ],
)
def test_wrong_weather_is_explained(prairie, damage, message):
    with pytest.raises(InputError, match=message):
        prairie.with_weather(damage(prairie.weather()))


def test_the_last_year_can_move(example, prairie):
    longer = example("prairie").with_last_year(2014)
    assert longer.years == range(2001, 2015)
    table = longer.run().table()
    assert table.index[-1] == 2015 and table.loc[:2004].equals(prairie.run().table())
    with pytest.raises(InputError, match="cannot run the years"):
        prairie.with_last_year(2000)


def test_the_package_and_a_run_import_only_what_they_need(sites):
    script = """if True:
        import sys, pycentury
        assert not any(name.startswith(("pycentury.", "legacy_io", "numpy")) for name in sys.modules)
        assert pycentury.load(sys.argv[1]).with_last_year(2001).run()["somsc"][-1] > 0
        assert not {"pandas", "numba", "matplotlib"} & set(sys.modules)
        assert all(getattr(pycentury, name).__doc__ for name in pycentury.__all__)
    """
    done = subprocess.run(
        [sys.executable, "-c", script, sites / "prairie/example1.sch"], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_weather_in_other_units_is_warned_of_until_it_is_replaced(prairie):
    weather = prairie.weather()
    in_mm = prairie.with_weather(weather.assign(precip=10 * weather["precip"]))
    assert [warning.endswith("is it in mm?") for warning in in_mm.warnings] == [True]
    assert in_mm.with_weather(weather).warnings == ()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda deck: deck.with_values([("fix.dec4", 0.003)]), "by name"),
        (lambda deck: deck.run(daily=True), "True: is not a name or a list of names"),
        (lambda deck: deck.start().advance_to(pd.Timestamp("2002-03-01")), "as numbers"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_explained(prairie, call, message):
    with pytest.raises(InputError, match=message):
        call(prairie)


def test_a_result_knows_its_names_in_any_case(prairie):
    result = prairie.run(variables="somsc")
    assert "SOMSC" in result and "cgrain" not in result
    assert result.last["SOMSC"] == result["somsc"][-1]
