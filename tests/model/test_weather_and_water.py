"""Weather, water and heat against textbook figures and sums done by hand."""

import math

import pytest
from pytest import approx
from run_samples import on_days, scheduled, started

from pycentury.model.clock import days_in_month
from pycentury.model.parameters.fix import DailyFix
from pycentury.model.parameters.site import DailySite
from pycentury.model.water import canopy, flow
from pycentury.model.water.profile import retention_curve
from pycentury.model.water.snow import update_snow
from pycentury.model.water.state import Water
from pycentury.model.weather import evaporation, radiation, sun
from pycentury.model.weather.atmosphere import co2_effect
from pycentury.model.weather.daily import Air

FALLOW = ["1 300 LAST"]
LANGLEYS_PER_MJ = 1e6 / 41840


def sun_at(latitude, **terrain):
    chart = sun.Sun()
    sun.chart_sun(chart, DailySite(sitlat=latitude, **terrain))
    return chart


def test_sun_of_the_fao_example():
    """Allen et al. (1998), examples 8 and 9: 20 degrees south on 3 September."""
    chart = sun_at(-20.0)
    assert chart.hours[245] == approx(11.7, abs=0.1)
    assert chart.on_flat[245] * chart.seconds[245] / 1e6 == approx(32.2, rel=0.02)
    assert chart.on_slope[245] == approx(chart.on_flat[245], rel=1e-3)
    assert chart.older_langleys[245] / LANGLEYS_PER_MJ == approx(32.2, rel=0.06)


def test_polar_day_and_night_and_a_shaded_slope():
    chart = sun_at(80.0, sitslp=30.0, aspect=0.0)
    assert (chart.hours[171], chart.hours[354], chart.on_flat[354]) == (24, 0, 0)
    assert chart.on_flat[70] > 0 == chart.on_slope[70]


def test_air():
    assert 101.325 * sun.pressure_ratio(2000.0) == approx(79.5, abs=0.05)  # the standard atmosphere
    assert radiation.saturation_pressure(20.0) == approx(2338, rel=1e-3)
    assert sun.air_mass(0.5) == approx(2)


def test_potential_evaporation():
    """The FAO form is 0.0023 (T + 17.8) sqrt(range) times the radiation in mm of water."""
    millimetres = 0.0023 * (20.7 + 17.8) * math.sqrt(11.8) * 40.55 / 2.45
    assert evaporation.hargreaves(26.6, 14.8, 40.55 * LANGLEYS_PER_MJ) == approx(millimetres / 10, rel=1e-3)
    assert evaporation.hargreaves(-20.0, -30.0, 100.0) == 0.01
    # In saturated air only radiation counts, with the weight that the FAO tables give at 20 degrees.
    gain = evaporation.penman(20.0, 100.0, 5.0, 6.0, 0.5) - evaporation.penman(20.0, 100.0, 5.0, 5.0, 0.5)
    assert gain == approx(0.145 / (0.145 + 0.067), abs=0.015)


def test_co2_effect_is_linear_in_the_logarithm():
    assert [co2_effect(1.3, ppm) for ppm in (350.0, 700.0, 1400.0)] == approx([1, 1.3, 1.6])


def test_months():
    assert [sum(days_in_month(month, days) for month in range(12)) for days in (365, 366)] == [365, 366]


def test_snow_sublimates_then_melts_and_holds_half_its_weight():
    fix, water = DailyFix(tmelt=(0.0, 0.002)), Water(snow=4.2)
    air = Air(tmax=10.0, tmin=2.0, langleys=1000.0, pet=0.25, sublimation=0.2, sublimation_efficiency=0.8)
    passing, demand = update_snow(water, air, fix)
    assert (water.snow, water.snlq, passing, demand) == approx((2, 1, 1, 0))


def test_cold_precipitation_is_snow():
    water = Water()
    water.today.supply = 1.5
    assert update_snow(water, Air(tmax=-0.5, tmin=-1.0), DailyFix()) == (0, 0)
    assert water.snow == 1.5


def test_canopy():
    assert canopy.canopy_height(300.0) == 12
    assert canopy.canopy_interception(300.0, 1.0) == approx(0.026 * 3.515 + 0.094 * 3.184)
    assert canopy.litter_interception(99.0, 1.0) == approx(0.0785 * 10**-0.1)
    assert canopy.soil_share(160.0, 0.0) == approx(0.05 + 0.95 / math.e**3)


def test_retention_curve_of_a_loam():
    log_scale, exponent = retention_curve(0.4, 0.2)
    assert exponent == approx(6.12)
    assert math.exp(log_scale) / 0.4408**exponent == approx(10**1.412)  # the suction of saturated soil


@pytest.fixture
def run(tmp_path):
    """A profile at field capacity, which nothing has frozen."""
    run = started(scheduled(tmp_path, FALLOW)).run
    run.water.content[:] = run.profile.capacity
    flow.mark_frozen(run.hour, run.profile, run.heat.layer)
    return run


def test_rain_faster_than_the_soil_can_take_runs_off(run):
    before, rate = sum(run.water.content), run.profile.slsatc[0]
    assert not flow.infiltrate(run.water, run.profile, run.hour, 3600 * rate + 2, 1)
    assert run.water.today.runoff == approx(2)
    assert sum(run.water.content) - before == approx(3600 * rate)


def test_ice_impedes_infiltration(run):
    run.water.content[0] = run.profile.saturated[0] - 0.01
    flow.mark_frozen(run.hour, run.profile, [-1.0] * len(run.heat.layer))
    assert flow.infiltrate(run.water, run.profile, run.hour, 1.0, 2)
    assert run.water.today.runoff == approx(1 - 0.00005 * 7200)


def test_excess_drains_to_the_store_below(run):
    run.water.content[1] += 0.3
    flow.drain(run.water, run.profile)
    assert run.water.content[run.profile.count] == approx(0.3)
    assert run.water.today.downward[:3] == approx([0, 0.3, 0.3])


def test_moist_soil_evaporates_for_the_hours_without_rain(run):
    before, run.water.today.potential_evaporation = sum(run.water.content), 0.12
    flow.redistribute(run.water, run.profile, run.hour, run.site, 14)
    assert run.water.today.evaporation == approx(0.07) == before - sum(run.water.content)


def test_profile_below_its_lowest_content_rests(run):
    run.water.content[:] = dry = [0.5 * lowest for lowest in run.profile.lowest]
    run.water.today.potential_evaporation = 0.3
    flow.redistribute(run.water, run.profile, run.hour, run.site, 24)
    assert (run.water.content[:], run.water.today.evaporation) == (dry, 0)


def test_seasons_reach_deep_soil_late_and_weakened(tmp_path):
    model = started(scheduled(tmp_path, FALLOW, years=2), {"day": ["heat.cell(3)", "heat.cell(12)"]})
    model.advance()
    rows = model.advance()["day"]
    shallow, deep = list(rows[::2]), list(rows[1::2])
    assert max(deep) - min(deep) < 0.7 * (max(shallow) - min(shallow))
    assert deep.index(max(deep)) > shallow.index(max(shallow))


@pytest.mark.parametrize(
    ("event", "amounts"),
    [
        ("IRRI (0A,8C)", [2, 0, 2, 2, 0]),
        ("IRIG (0A,3C)", [3, 0, 0, 0, 0]),
        ("IRIG (2A,9F,1.5C,8L)", [1.5] * 3 + [0, 0]),
    ],
)
def test_irrigation_days(event, amounts, tmp_path):
    sample = scheduled(tmp_path, [f"1 150 {event}", *FALLOW])
    assert on_days(sample, "water.today.irrigation", [150, 151, 157, 171, 178]) == amounts


def test_refilling_the_root_zone(tmp_path):
    model = started(scheduled(tmp_path, ["1 100 CROP TALL", "1 100 FRST", "1 220 IRIG (4A,1F)", *FALLOW]))
    model.advance(219)
    run = model.run
    room = sum(run.ground.afiel[k] * run.fix.adep[k] - run.water.asmos[k] for k in range(run.options.crop.layers))
    model.advance(220)
    assert run.water.today.irrigation == approx(room - 0.2) and room > 1


def test_flooding_saturates_the_soil_and_sets_drainage_aside(tmp_path):
    sample = scheduled(tmp_path, ["1 100 DRAN 0.6", "1 150 FLOD 2", "1 200 FLOD 0", "1 210 DRAN -2", *FALLOW])
    assert on_days(sample, "ground.drainage", [100, 150, 200, 210]) == approx([0.6, 0.01, 0.6, 1])
    assert on_days(sample, "water.filled_pores(5)", [160]) == approx([0.95], abs=1e-3)
