"""The names of indices: elements, isotopes, plants, systems and pools. All count from 0."""

N, P, S = range(3)
UNLABELLED, LABELLED = range(2)
SURFACE, SOIL = range(2)
CROP, TREE = range(2)
LOWEST, HIGHEST, INITIAL = range(3)
NO_SYSTEM, CROPLAND, FOREST, SAVANNA = range(4)
NO_LABEL, CARBON_14, CARBON_13 = range(3)

MINERAL_LAYERS = 10
WATER_LAYERS = 24  # room for 20 layers and the store below them, in whole vectors

# Pools that decompose. The first four come in pairs: add SURFACE or SOIL.
STRUCTURAL, METABOLIC, ACTIVE, SLOW = 0, 2, 4, 6
PASSIVE, DEAD_BRANCHES, DEAD_WOOD, DEAD_COARSE_ROOTS = range(8, 12)
DECOMPOSING = 12
STANDING_DEAD = 12

# Live plant parts. Each plant's juvenile fine roots come second, and its mature ones last.
SHOOTS, JUVENILE_ROOTS, MATURE_ROOTS = range(13, 16)
LEAVES, TREE_JUVENILE_ROOTS, BRANCHES, LARGE_WOOD, COARSE_ROOTS, FRUIT, TREE_MATURE_ROOTS = range(16, 23)
STORE = 23  # carbohydrate and nutrients: add CROP or TREE
ORGANIC = 25

# The same parts, counted within their plant.
FOLIAGE_PART, ROOT_PART, BRANCH_PART, WOOD_PART, COARSE_ROOT_PART, FRUIT_PART, MATURE_ROOT_PART = range(7)

MINERAL = 25  # add the layer; the one after the last is the store below the profile
PARENT, SECONDARY, OCCLUDED = range(35, 38)

# The outside world, by the cause of the exchange. Each holds what has left the ecosystem less what has come in.
OUTSIDE = 38
PHOTOSYNTHESIS, PLANT_RESPIRATION, SOIL_RESPIRATION, HARVESTED, GRAZED, BURNT, ERODED, LEACHED = range(38, 46)
AMENDMENTS, FERTILISER, DEPOSITION, FIXATION, NITROGEN_GASES, VOLATILISED, PLANTED, ACCELERATED = range(46, 54)
INHERITED = 54  # the source and sink of the run that this one extends
LEAKED = 55  # what the original loses or gains without booking it
POOLS = 56

POOL_NAMES = (
    *(f"{place} {pool}" for pool in ("structural litter", "metabolic litter") for place in ("surface", "soil")),
    *(f"{place} {pool} organic matter" for pool in ("active", "slow") for place in ("surface", "soil")),
    *("passive organic matter", "dead fine branches", "dead large wood", "dead coarse roots", "standing dead"),
    *("crop or grass shoots", "crop or grass juvenile roots", "crop or grass mature roots"),
    *("tree leaves", "tree juvenile fine roots", "fine branches", "large wood", "coarse roots", "fruit"),
    *("tree mature fine roots", "the crop or grass store", "the tree store"),
    *(f"mineral layer {layer + 1}" for layer in range(MINERAL_LAYERS)),
    *("parent material", "secondary minerals", "occluded minerals"),
    *("photosynthesis", "plant respiration", "soil respiration", "harvest", "grazing", "fire", "erosion", "leaching"),
    *("organic amendments", "fertiliser", "deposition", "fixation", "nitrogen gases", "volatilisation from plants"),
    *("planting", "accelerated equilibrium", "earlier runs", "leaks of the original"),
)
