"""The inorganic chemistry of phosphorus and sulphur (Parton, Stewart and Cole 1988)."""

from math import sqrt

from pycentury.model.indices import MINERAL, OCCLUDED, PARENT, SECONDARY, P
from pycentury.model.kernel import kernel
from pycentury.model.maths import arc, ramp, ratio
from pycentury.model.parameters.fix import Fix
from pycentury.model.parameters.site import Ground, Site
from pycentury.model.pools import Pools, move_element


@kernel
def solution_fraction(site: Site, mineral: float) -> float:
    """The share of mineral P (g/m²) that is dissolved rather than sorbed, from a Langmuir isotherm."""
    half_saturation = site.sorpmx * (2.0 - site.pslsrb) / 2.0
    b = site.sorpmx - mineral + half_saturation
    if mineral == 0.0:
        return ratio(half_saturation, b)
    return (sqrt(max(b * b + 4.0 * half_saturation * mineral, 0.0)) - b) / 2.0 / mineral


@kernel
def weathering_rate(fix: Fix, ground: Ground, element: int) -> float:
    """The rate (1/year) from parent material to mineral form; for P it may rise with silt and clay."""
    if element == P and fix.texepp[0] == 1.0:
        return 12.0 * arc(ground.clay + ground.silt, fix.texepp[1], fix.texepp[2], fix.texepp[3], fix.texepp[4])
    return fix.pparmn[element]


@kernel
def release_rate(fix: Fix, ground: Ground, element: int) -> float:
    """The rate (1/year) from secondary to mineral form; for P it may follow pH and sand."""
    if element == P and fix.texesp[0] == 1.0:
        by_ph = ramp(ground.ph, fix.phesp[0], fix.phesp[1], fix.phesp[2], fix.phesp[3])
        return 12.0 * (by_ph + fix.texesp[2] * ground.sand)
    return fix.psecmn[element]


@kernel
def _exchange(pools: Pools, element: int, source: int, target: int, amount: float) -> None:
    """Quirk: the original applies a negative flow between mineral and secondary forms twice."""
    move_element(pools, element, source, target, 2.0 * amount if amount < 0.0 else amount)


@kernel
def weather_minerals(pools: Pools, fix: Fix, site: Site, ground: Ground, years: float) -> None:
    """One step of first-order flows among parent, mineral, secondary and occluded forms.

    `years` is the step's length times the effect of weather. Only sorbed P turns secondary; S is all dissolved.
    """
    for element in range(P, pools.elements):
        amounts = pools.element[element]
        move_element(pools, element, PARENT, MINERAL, weathering_rate(fix, ground, element) * amounts[PARENT] * years)
        _exchange(pools, element, SECONDARY, MINERAL, release_rate(fix, ground, element) * amounts[SECONDARY] * years)
    phosphorus = pools.element[P]
    fixed = fix.pmnsec[P] * (1.0 - solution_fraction(site, phosphorus[MINERAL])) * years
    for layer in range(MINERAL, MINERAL + site.nlayer):
        _exchange(pools, P, layer, SECONDARY, fixed * phosphorus[layer])
    occluded = fix.psecoc1 * phosphorus[SECONDARY] - fix.psecoc2 * phosphorus[OCCLUDED]
    move_element(pools, P, SECONDARY, OCCLUDED, occluded * years)
