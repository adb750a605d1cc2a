"""The reasons for which a run stops. Compiled code cannot raise, so it leaves one of these codes behind."""

(
    NO_TROUBLE,
    NOT_FINITE,
    NO_PLANT_SYSTEM,
    ROOTS_WITHOUT_NUTRIENT,
    HEAT_FLOW_UNSTABLE,
    ROOT_FRACTION,
    ZERO_RATIO,
    NEGATIVE_LEAVES,
    TREE_ALLOCATION,
    NEGATIVE_TREE_STORE,
    GRAIN_WITHOUT_INDEX,
    PLANTING_WITHOUT_TREE,
    EMPTY_PASSIVE_POOL,
    CROSSED_TEMPERATURES,
    POOR_AMENDMENT,
    TREE_WITHOUT_LIMITS,
) = range(16)

EXPLANATIONS = {
    NOT_FINITE: "a value is no longer a finite number",
    NO_PLANT_SYSTEM: "there is no crop or tree: name an initial one, or give the first block a CROP or TREE event",
    ROOTS_WITHOUT_NUTRIENT: "the crop's roots start with carbon (BGLCIS) but without each nutrient (BGLIVE)",
    HEAT_FLOW_UNSTABLE: "soil heat flow is unstable; lower the damping factor (DMPFCT, or dmp in sitepar.in)",
    ROOT_FRACTION: "the share of growth that goes to roots is outside 0 to 1; check FRTC, CFRTCN, CFRTCW and CO2IRS",
    ZERO_RATIO: "a limit on the C/N, C/P or C/S of new growth is 0; check PRAMN, PRAMX, PRBMN, PRBMX or CERFOR",
    NEGATIVE_LEAVES: "the tree's leaf carbon is negative; check LEAFDR, WOODDR(1) and REMF(1)",
    TREE_ALLOCATION: "the tree's growth cannot be shared among its parts; check FCFRAC, TFRTCN and TFRTCW",
    NEGATIVE_TREE_STORE: "trees are removed while their carbohydrate store is negative; check NPP2CS and FGRESP",
    GRAIN_WITHOUT_INDEX: "a grain harvest (FLGHRV = 1) is scheduled for a crop whose HIMAX is 0",
    PLANTING_WITHOUT_TREE: "TPLT needs a tree, with CERFOR(3,1,1) above 0: put a TREE event before it",
    EMPTY_PASSIVE_POOL: "ACEQ has emptied the passive pool",
    CROSSED_TEMPERATURES: "a month's minimum temperature is above its maximum; check the weather and its scalars, "
    "which add up from year to year under the weather choices M and S",
    POOR_AMENDMENT: "an amendment with OMADTYP from 5 to 6 has too little N, P or S to share out; lower ASTREC",
    TREE_WITHOUT_LIMITS: "the tree grows before the first January that follows its TREE event, so it has no limits on "
    "C/E yet; name it as the initial tree, or put TFST in a later year",
}
