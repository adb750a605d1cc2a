"""Random schedules of every event and system lose no carbon, nutrient or water."""

import math

import pytest
from random_decks import random_deck
from random_decks.disorder import disordered
from run_samples import scheduled, simulation, started

from pycentury.model import indices as ix

MAIZE = ["1 121 CROP MAIZE", "1 121 PLTM", "1 270 HARV GRAIN", "1 270 LAST"]


def substances(pools):
    return dict(zip(["C", "labelled C", "N", "P", "S"], [*pools.isotope, *pools.element], strict=True))


def water_held(run):
    water = run.water
    return water.snow + water.snlq + water.intercepted + sum(water.content)


def water_gained(run):
    flows = run.ledger.water
    return (
        flows.precipitation + flows.irrigation - flows.evaporation - flows.transpiration - flows.outflow - flows.leaked
    )


def totals(run):
    """What must stay the same: each substance over all pools, inside and outside, and water less its net input."""
    sums = {name: math.fsum(amounts) for name, amounts in substances(run.pools).items()}
    return sums | {"water": water_held(run) - water_gained(run)}


def leaks(run):
    simulated = list(substances(run.pools).items())[: 2 + run.pools.elements]
    return {name: amounts[ix.LEAKED] for name, amounts in simulated}


@pytest.mark.parametrize("seed", range(1, 61))
def test_nothing_is_unaccounted_for(seed, tmp_path):
    files = random_deck(seed, sulphur=seed % 3 == 0)
    if seed > 30:
        files = disordered(files, seed)
    model = simulation(tmp_path, files)
    run = model.run
    first, first_leaks = totals(run), leaks(run)
    while not model.is_finished:
        for day in range(61, 367, 61):
            model.advance(day)
            assert totals(run) == pytest.approx(first, abs=1e-4), model.date
        assert all(map(math.isfinite, model.values(model.layout.names).values()))

    leaked = {name: amount - first_leaks[name] for name, amount in leaks(run).items()}
    assert abs(leaked["C"]) + abs(leaked["labelled C"]) < 1e-3
    assert run.ledger.water.leaked == 0
    if b"ACEQ" not in files["run.sch"]:
        assert leaked == pytest.approx(dict.fromkeys(leaked, 0), abs=0.05)


def test_the_outside_world_holds_what_the_outputs_report(tmp_path):
    model = started(scheduled(tmp_path, ["1 100 OMAD FYM", "1 110 FERT N15", *MAIZE]))
    model.advance()
    out = model.values([*model.layout.names, "ledger.year.gases.no", "ledger.year.gases.n2", "ledger.year.gases.n2o"])
    carbon, nitrogen = list(map(sum, zip(*model.run.pools.isotope, strict=True))), model.run.pools.element[ix.N]

    assert carbon[ix.SOIL_RESPIRATION] == pytest.approx(out["resp(1)"] + out["resp(2)"]) and out["resp(1)"] > 100
    assert carbon[ix.HARVESTED] == pytest.approx(out["cgracc"] + out["accrst"]) and out["cgracc"] > 50
    assert carbon[ix.AMENDMENTS] == pytest.approx(-out["omadtot"]) and out["omadtot"] > 0
    assert nitrogen[ix.FERTILISER] == pytest.approx(-15)
    assert nitrogen[ix.DEPOSITION] == pytest.approx(-out["wdfxa"])
    assert nitrogen[ix.LEACHED] == pytest.approx(out["strmac(2)"] + out["strmac(6)"])
    gases = sum(out[f"ledger.year.gases.{gas}"] for gas in ("no", "n2", "n2o"))
    assert nitrogen[ix.NITROGEN_GASES] == pytest.approx(gases) and gases > 0


def test_acceleration_leaks_nutrients_but_no_carbon(tmp_path):
    model = started(scheduled(tmp_path, [*MAIZE, "1 360 ACEQ 1"]))
    model.advance(359)
    pools, before = model.run.pools, leaks(model.run)
    carbon, nitrogen = pools.carbon[ix.PASSIVE], pools.element[ix.N][ix.PASSIVE]
    model.advance(360)

    assert abs(pools.carbon[ix.PASSIVE] - carbon) > 100
    assert pools.isotope[0][ix.ACCELERATED] == pytest.approx(carbon - pools.carbon[ix.PASSIVE], abs=0.01)
    assert leaks(model.run)["C"] == before["C"]
    assert leaks(model.run)["N"] - before["N"] == pytest.approx(nitrogen - pools.element[ix.N][ix.PASSIVE], abs=0.01)


def test_negative_rain_is_a_leak(tmp_path):
    sample = scheduled(tmp_path, MAIZE)
    sample.sub("prairie.wth", r"^(1 7 2001 .*) 0.2$", r"\1 -0.01")
    model = started(sample)
    first = totals(model.run)
    model.advance()

    assert model.run.ledger.water.leaked == pytest.approx(-0.01)
    assert totals(model.run) == pytest.approx(first, abs=1e-4)


@pytest.mark.parametrize(
    ("site", "events", "foliage", "uptake"),
    [("prairie", MAIZE, "aglivc", "eprodc(3)"), ("forest", ["1 1 TFST", "1 365 TLST"], "rleavc", "eprodf(3)")],
)
def test_growing_plants_take_up_sulphur_and_conserve_it(site, events, foliage, uptake, tmp_path):
    sample = scheduled(tmp_path, ["1 1 FERT (10N,5P,5S)", *events], site)
    sample.set(f"{site}.100", "NELEM", 3)
    model = started(sample)
    first = totals(model.run)
    model.advance(151)
    before = model.values(["eupacc(3)"])["eupacc(3)"]
    model.advance(181)
    sulphur = foliage.replace("ivc", "ive(3)").replace("avc", "ave(3)")
    out = model.values([foliage, sulphur, uptake, "eupacc(3)"])

    assert out[foliage] > 20 and 30 < out[foliage] / out[sulphur] < 1000
    assert out["eupacc(3)"] - before == pytest.approx(out[uptake], rel=0.05) and out[uptake] > 0.05
    assert totals(model.run) == pytest.approx(first, abs=1e-6)
