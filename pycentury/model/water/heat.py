"""Heat flow through 2 cm cells down to a constant temperature at 3 m (Eitzinger et al. 2000)."""

from pycentury.model.indices import WATER_LAYERS
from pycentury.model.kernel import inlined, kernel
from pycentury.model.maths import clamp, exp, fill
from pycentury.model.parameters.site import Site
from pycentury.model.records import Floats, Ints, Record, var
from pycentury.model.vector_maths import LANES, solve_recurrence
from pycentury.model.water.profile import PARTICLE_DENSITY, Profile, weighted_mean
from pycentury.model.water.surface_temperature import Surface
from pycentury.model.weather.daily import RunningMean, start_mean, update_mean

CELLS = 150
_SLOTS = 152  # in whole vectors
_ORGANIC_DENSITY = 1.3  # g/cm³


class Cells(Record):
    """The make-up of each cell, interpolated between the middles of the layers."""

    layer: Ints = var("index", "the layer whose middle lies above", _SLOTS)
    weight: Floats = var("1", "weight of the layer below that", _SLOTS)
    per_density: Floats = var("cm3/g", "one over the bulk density", _SLOTS)
    per_capacity: Floats = var("1", "one over the field capacity", _SLOTS)
    sand: Floats = var("cm3/cm3", "volume of sand", _SLOTS)
    fines: Floats = var("cm3/cm3", "volume of silt and clay", _SLOTS)
    organic: Floats = var("cm3/cm3", "volume of organic matter", _SLOTS)
    water: Floats = var("cm3/cm3", "volume of water", _SLOTS)


class Sweep(Record):
    """The workings of one step of heat flow. Cell k is at position k − 1 + LANES."""

    gain: Floats = var("1", "share of the imbalance that a cell takes", _SLOTS + LANES)
    drive: Floats = var("deg C", "a cell's change if the one above kept its temperature", _SLOTS + LANES)
    work_gain: Floats = var("1", "room for the solver", _SLOTS + LANES)
    work_drive: Floats = var("deg C", "room for the solver", _SLOTS + LANES)
    change: Floats = var("deg C", "a cell's change", _SLOTS + LANES)


class Heat(Record):
    """Soil temperature."""

    cell: Floats = var("deg C", "temperature of each 2 cm cell, from the surface down", _SLOTS + LANES)
    diffusivity: Floats = var("cm2/s", "thermal diffusivity of each cell", _SLOTS)
    layer: Floats = var("deg C", "the day's mean temperature of each water layer", WATER_LAYERS)
    topsoil: float = var("deg C", "mean temperature of the second and third water layers")
    steps: int = var("1", "steps in a day")
    week: RunningMean
    surface: Surface
    cells: Cells
    sweep: Sweep


@inlined
def _between(cells: Cells, values: Floats, k: int) -> float:
    above = cells.layer[k]
    return values[above] + cells.weight[k] * (values[above + 1] - values[above])


@kernel
def start_heat(heat: Heat, profile: Profile, site: Site) -> None:
    """Describe the cells, and start them all at the site's mean temperature, counting frost only in January."""
    mean = site.tmn2m[0] + site.tmx2m[0]
    for month in range(1, 12):
        mean += max(0.0, site.tmn2m[month]) + max(0.0, site.tmx2m[month])
    fill(heat.cell, mean / 24.0)
    heat.steps = 2
    cells, above = heat.cells, 0
    for k in range(_SLOTS):
        depth = 2.0 * k + 1.0
        while above < profile.count - 2 and profile.middle[above + 1] <= depth:
            above += 1
        cells.layer[k] = above
        distance = profile.middle[above + 1] - profile.middle[above]
        cells.weight[k] = clamp((depth - profile.middle[above]) / distance, 0.0, 1.0)
        density, sand = _between(cells, profile.slblkd, k), _between(cells, profile.slsand, k)
        organic = _between(cells, profile.slorgf, k)
        cells.per_density[k], cells.per_capacity[k] = 1.0 / density, 1.0 / _between(cells, profile.slfldc, k)
        cells.sand[k] = density * sand / PARTICLE_DENSITY
        cells.fines[k] = density * (1.0 - sand - organic) / PARTICLE_DENSITY
        cells.organic[k] = density * organic / _ORGANIC_DENSITY


@inlined
def grain_weight(grain: float, water: float, shape: float) -> float:
    """The temperature gradient in a grain relative to that in the water round it, from their conductivities.

    It is ⅓·Σ 1/(1 + (grain/water − 1)·g) over the three axes, whose g are shape, shape and 1 − 2·shape.
    """
    across, along = water + (grain - water) * shape, water + (grain - water) * (1.0 - 2.0 * shape)
    return water * (2.0 * along + across) / (3.0 * across * along)


@inlined
def thermal_diffusivity(cells: Cells, k: int, temperature: float) -> float:
    """Conductivity, as a weighted mean over the constituents, over heat capacity; in cm²/s."""
    moisture = cells.water[k]
    wetness = moisture * cells.per_capacity[k]
    of_water = 1.33 + 0.0044 * temperature  # mcal/cm/s/°C, like the other conductivities
    of_air = 0.058 + 0.000017 * temperature + 0.052 * exp(0.058 * temperature) * min(wetness, 1.0)
    sand = cells.sand[k] * grain_weight(20.4, of_water, 0.125)
    fines = cells.fines[k] * grain_weight(7.0, of_water, 0.125)
    organic = cells.organic[k] * grain_weight(0.6, of_water, 0.5)
    pores = 1.0 - cells.sand[k] - cells.fines[k] - cells.organic[k] - moisture
    air = pores * grain_weight(of_air, of_water, min(0.333 * wetness, 0.3333))
    conducted = moisture * of_water + 20.4 * sand + 7.0 * fines + 0.6 * organic + of_air * air
    heat_capacity = 0.2 + 0.8 * moisture * cells.per_density[k]
    return clamp(conducted / ((moisture + sand + fines + organic + air) * 1000.0 * heat_capacity), 0.004, 0.009)


@kernel
def _step_length(heat: Heat, damping: float) -> float:
    """The damped step over the squared cell size (s/cm²), with more steps from now on if stability needs them."""
    length = damping * (86400 // heat.steps) / 4.0
    while length * max(heat.diffusivity[0], heat.diffusivity[CELLS - 1]) > 1.0 and heat.steps < 11:
        heat.steps += 2 if heat.steps == 10 else 1
        length = damping * 86400.0 / heat.steps / 4.0
    return length


@kernel
def _conduct(heat: Heat, length: float) -> None:
    """One explicit step from the top down, in which each cell sees the new temperature of the one above.

    Quirk: a cell has the diffusivity of the one above.
    """
    sweep, cell = heat.sweep, heat.cell
    for k in range(_SLOTS):
        gain = sweep.gain[k + LANES] = length * heat.diffusivity[k] if k < CELLS - 1 else 0.0
        sweep.drive[k + LANES] = gain * (cell[k] - 2.0 * cell[k + 1] + cell[k + 2])
    solve_recurrence(sweep.gain, sweep.drive, sweep.work_gain, sweep.work_drive, sweep.change)
    for k in range(_SLOTS):
        cell[k + 1] += sweep.change[k + LANES]


@kernel
def _read_layers(heat: Heat, profile: Profile) -> None:
    """Each layer has the temperature at its middle."""
    for i in range(profile.count):
        position = min(max((profile.middle[i] - 1.0) / 2.0, 0.0), CELLS)
        above = int(position)
        heat.layer[i] = heat.cell[above] + (position - above) * (heat.cell[above + 1] - heat.cell[above])
    heat.topsoil = weighted_mean(profile, heat.layer, 1, 3)
    if heat.week.days == 0:
        start_mean(heat.week, 7, heat.layer[1])
    update_mean(heat.week, heat.layer[1])


@kernel
def conduct_heat(heat: Heat, profile: Profile, volumetric: Floats, damping: float) -> bool:
    """A day of heat flow from today's surface temperature. False if the steps would be unstable."""
    for k in range(_SLOTS):
        heat.cells.water[k] = _between(heat.cells, volumetric, k)
    for k in range(_SLOTS):
        heat.diffusivity[k] = thermal_diffusivity(heat.cells, k, heat.cell[k])
    length = _step_length(heat, damping)
    if length * 0.009 > 1.0:
        for k in range(1, CELLS):
            if length * heat.diffusivity[k] > 1.0:
                return False
    heat.cell[0] = heat.surface.temperature
    for _ in range(heat.steps):
        _conduct(heat, length)
    _read_layers(heat, profile)
    return True


@kernel
def layer_swing(heat: Heat, profile: Profile, i: int) -> float:
    """How far a layer's temperature goes above and below its mean in the day, in °C."""
    return heat.surface.swing / 2.0 * exp(max(-60.0, -profile.middle[i] * (0.00005 / 0.00215) ** 0.5))
