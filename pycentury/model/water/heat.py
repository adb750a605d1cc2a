"""Heat flow through 2 cm cells down to a constant temperature at 3 m (Eitzinger et al. 2000)."""

from pycentury.model.indices import WATER_LAYERS
from pycentury.model.kernel import inlined, kernel, multiply_add
from pycentury.model.maths import clamp, exp, fill
from pycentury.model.parameters.site import Site
from pycentury.model.records import Floats, Ints, Record, var
from pycentury.model.vector_maths import LANES, small_exp
from pycentury.model.water.profile import PARTICLE_DENSITY, Profile, weighted_mean
from pycentury.model.water.surface_temperature import Surface
from pycentury.model.weather.daily import RunningMean, start_mean, update_mean

CELLS = 150
_SLOTS = 152  # in whole vectors
_ORGANIC_DENSITY = 1.3  # g/cm³


class Cells(Record):
    """The make-up of each cell, interpolated between the middles of the layers."""

    first: Ints = var("index", "the first cell from the middle of each layer down", WATER_LAYERS)
    weight: Floats = var("1", "weight of the lower of the two layers that a cell lies between", _SLOTS)
    per_density: Floats = var("cm3/g", "one over the bulk density", _SLOTS)
    per_capacity: Floats = var("1", "one over the field capacity", _SLOTS)
    sand: Floats = var("cm3/cm3", "volume of sand", _SLOTS)
    fines: Floats = var("cm3/cm3", "volume of silt and clay", _SLOTS)
    organic: Floats = var("cm3/cm3", "volume of organic matter", _SLOTS)
    pores: Floats = var("cm3/cm3", "volume of pores", _SLOTS)
    water: Floats = var("cm3/cm3", "volume of water", _SLOTS)
    air_conductivity: Floats = var("mcal/cm/s/deg C", "conductivity of the air in the pores", _SLOTS)
    weighted_volume: Floats = var("1", "sum of volume times `grain_weight` over the solids", _SLOTS)
    weighted_conductivity: Floats = var("1", "the same sum with each term times its conductivity", _SLOTS)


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


@kernel
def _interpolate(cells: Cells, layers: int, of_layers: Floats, of_cells: Floats) -> None:
    for i in range(layers - 1):
        upper, rise = of_layers[i], of_layers[i + 1] - of_layers[i]
        for k in range(cells.first[i], cells.first[i + 1]):
            of_cells[k] = upper + cells.weight[k] * rise


@kernel
def _describe_cells(cells: Cells, profile: Profile) -> None:
    count = profile.count
    for i in range(count - 1):
        top, bottom = profile.middle[i], profile.middle[i + 1]
        cells.first[i + 1] = _SLOTS if i == count - 2 else min(int(bottom / 2.0 + 0.5), _SLOTS)
        for k in range(cells.first[i], cells.first[i + 1]):
            cells.weight[k] = clamp((2.0 * k + 1.0 - top) / (bottom - top), 0.0, 1.0)
    _interpolate(cells, count, profile.slblkd, cells.per_density)
    _interpolate(cells, count, profile.slfldc, cells.per_capacity)
    _interpolate(cells, count, profile.slsand, cells.sand)
    _interpolate(cells, count, profile.slorgf, cells.organic)
    for k in range(_SLOTS):
        density, sand, organic = cells.per_density[k], cells.sand[k], cells.organic[k]
        cells.per_density[k], cells.per_capacity[k] = 1.0 / density, 1.0 / cells.per_capacity[k]
        cells.sand[k] = density * sand / PARTICLE_DENSITY
        cells.fines[k] = density * (1.0 - sand - organic) / PARTICLE_DENSITY
        cells.organic[k] = density * organic / _ORGANIC_DENSITY
        cells.pores[k] = 1.0 - cells.sand[k] - cells.fines[k] - cells.organic[k]


@kernel
def start_heat(heat: Heat, profile: Profile, site: Site) -> None:
    """Describe the cells, and start them all at the site's mean temperature, counting frost only in January."""
    mean = site.tmn2m[0] + site.tmx2m[0]
    for month in range(1, 12):
        mean += max(0.0, site.tmn2m[month]) + max(0.0, site.tmx2m[month])
    fill(heat.cell, mean / 24.0)
    heat.steps = 2
    _describe_cells(heat.cells, profile)


@inlined
def grain_weight(grain: float, water: float, shape: float) -> float:
    """The temperature gradient in a grain over that in the water round it, divided by ⅓ of the water's conductivity.

    That is Σ 1/((1 − g)·water + g·grain) over three axes, whose g are shape, shape and 1 − 2·shape.
    """
    across, along = (1.0 - shape) * water + shape * grain, 2.0 * shape * water + (1.0 - 2.0 * shape) * grain
    return (2.0 * along + across) / (across * along)


@inlined
def water_conductivity(temperature: float) -> float:
    """In mcal/cm/s/°C, like the other conductivities."""
    return 1.33 + 0.0044 * temperature


@inlined
def air_conductivity(temperature: float, wetness: float) -> float:
    """That of dry air plus that of vapour, which falls off below field capacity, where `wetness` is 1."""
    return 0.058 + 0.000017 * temperature + 0.052 * small_exp(0.058 * temperature) * min(wetness, 1.0)


@inlined
def _weigh_solids(cells: Cells, k: int, of_water: float) -> None:
    sand = cells.sand[k] * grain_weight(20.4, of_water, 0.125)
    fines = cells.fines[k] * grain_weight(7.0, of_water, 0.125)
    organic = cells.organic[k] * grain_weight(0.6, of_water, 0.5)
    cells.weighted_volume[k] = sand + fines + organic
    cells.weighted_conductivity[k] = 20.4 * sand + 7.0 * fines + 0.6 * organic


@inlined
def thermal_diffusivity(cells: Cells, k: int, of_water: float) -> float:
    """Conductivity, as a weighted mean over solids, water and air, over heat capacity; in cm²/s."""
    moisture, of_air = cells.water[k], cells.air_conductivity[k]
    air_shape = min(0.333 * moisture * cells.per_capacity[k], 0.3333)
    air = (cells.pores[k] - moisture) * grain_weight(of_air, of_water, air_shape)
    conducted = of_water * (3.0 * moisture + cells.weighted_conductivity[k] + of_air * air)
    weights = 3.0 * moisture + of_water * (cells.weighted_volume[k] + air)
    heat_capacity = 200.0 + 800.0 * moisture * cells.per_density[k]  # mcal/g/°C
    return clamp(conducted / (weights * heat_capacity), 0.004, 0.009)


@kernel
def _update_diffusivity(heat: Heat) -> None:
    """In three short loops, which a processor overlaps better than one long one."""
    cells = heat.cells
    for k in range(_SLOTS):
        cells.air_conductivity[k] = air_conductivity(heat.cell[k], cells.water[k] * cells.per_capacity[k])
    for k in range(_SLOTS):
        _weigh_solids(cells, k, water_conductivity(heat.cell[k]))
    for k in range(_SLOTS):
        heat.diffusivity[k] = thermal_diffusivity(cells, k, water_conductivity(heat.cell[k]))


@kernel
def _step_length(heat: Heat, damping: float) -> float:
    """The damped step over the squared cell size (s/cm²), with more steps from now on if stability needs them."""
    length = damping * (86400 // heat.steps) / 4.0
    while length * max(heat.diffusivity[0], heat.diffusivity[CELLS - 1]) > 1.0 and heat.steps < 11:
        heat.steps += 2 if heat.steps == 10 else 1
        length = damping * 86400.0 / heat.steps / 4.0
    return length


@inlined
def _stepped(above: float, own: float, below: float, gain: float) -> float:
    return multiply_add(gain, above, own + gain * (below - 2.0 * own))


@kernel
def _conduct_twice(heat: Heat, first_length: float, second_length: float) -> None:
    """Two explicit steps from the top down, in which each cell sees the new temperature of the one above.

    The second follows one cell behind the first, so that the processor works on both at once.
    Quirk: a cell has the diffusivity of the one above.
    """
    cell, diffusivity = heat.cell, heat.diffusivity
    twice, once = cell[0], _stepped(cell[0], cell[1], cell[2], first_length * diffusivity[0])
    for k in range(1, CELLS - 1):
        next_once = _stepped(once, cell[k + 1], cell[k + 2], first_length * diffusivity[k])
        twice = cell[k] = _stepped(twice, once, next_once, second_length * diffusivity[k - 1])
        once = next_once
    cell[CELLS - 1] = _stepped(twice, once, cell[CELLS], second_length * diffusivity[CELLS - 2])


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
    _interpolate(heat.cells, profile.count, volumetric, heat.cells.water)
    _update_diffusivity(heat)
    length = _step_length(heat, damping)
    if length * 0.009 > 1.0:
        for k in range(1, CELLS):
            if length * heat.diffusivity[k] > 1.0:
                return False
    heat.cell[0] = heat.surface.temperature
    for steps_left in range(heat.steps, 0, -2):
        _conduct_twice(heat, length, length if steps_left > 1 else 0.0)
    _read_layers(heat, profile)
    return True


@kernel
def layer_swing(heat: Heat, profile: Profile, i: int) -> float:
    """How far a layer's temperature goes above and below its mean in the day, in °C."""
    return heat.surface.swing / 2.0 * exp(max(-60.0, -profile.middle[i] * (0.00005 / 0.00215) ** 0.5))
