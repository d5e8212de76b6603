"""The table of every output field. Sinks, help and docs/fields.md come from it."""

from __future__ import annotations

from dataclasses import replace

from ..field import HIGHER, LOWER, NON_NEGATIVE, Field, fields_of
from ..liquefaction.scenario import METHODS
from ..liquefaction.summary import CONSEQUENCES
from ..soil.behaviour import ZONE_NAMES

_ZONES = tuple((zone, f"{zone} {name}") for zone, name in ZONE_NAMES.items())
_YES_NO = ((0, "no"), (1, "yes"))


CPT_ID = Field("cpt_id", str, "Sounding", "", "The sounding's name.")
SRC_PATH = Field("src_path", str, "File read", "", "The resolved path, by which later steps find the file.")
READ_SET = Field(
    "read_set",
    str,
    "Reader's settings",
    "",
    "The units and columns with which the file was read, as JSON. Later steps use them wherever they are left at auto.",
)
TEST = Field("test", str, "Test", "", "cpt, or spt for a borehole.", is_new=True)

IMPORTED = (
    CPT_ID,
    Field("file", str, "File", "", "Absolute path."),
    Field("gwt", float, "Water depth", "m", "At testing, as the file states it."),
    Field("elev", float, "Ground level", "m", "On the file's own datum."),
    Field("z_max", float, "Final depth", "m", "Depth of the last reading, or of the end of a borehole's log."),
    Field("n_read", int, "Readings", "", "Number of readings, or of a borehole's tests."),
    Field("dup_of", str, "Duplicate of", "", "The earlier sounding that has the same readings."),
    Field("read_note", str, "Reader's note", "", "What was assumed, repaired or not used."),
    READ_SET,
    TEST,
)
REJECTED = (
    Field("file", str, "File", "", "Absolute path."),
    Field("reason", str, "Reason", "", "What the file is, or what is wrong with it."),
)
SETTINGS = (
    Field("name", str, "Setting", "", "A parameter's name, or version."),
    Field("value", str, "Value", "", "As used, defaults included."),
)
READINGS = (
    CPT_ID,
    Field("depth", float, "Depth", "m", "Below the ground as tested."),
    Field("qc", float, "Tip resistance qc", "MPa", "As measured."),
    Field(
        "qt",
        float,
        "Corrected tip qt",
        "MPa",
        "qc + (1 − a) u2, or the file's own. It takes precedence when read back.",
    ),
    Field("fs", float, "Sleeve friction fs", "kPa", "As measured."),
    Field("u2", float, "Pore pressure u2", "kPa", "As measured."),
)

PER_LAYER = (
    Field("ic", float, "Ic", "", "Behaviour type index, on Qt.", NON_NEGATIVE),
    Field("fc", float, "Fines content Fc", "%", "The laboratory's; else from Ic, or from a logged soil's name."),
    Field("sbt", int, "Qt–Fr zone", "", "The thickest zone, 1 to 9.", classes=_ZONES),
    Field("sbq", int, "Qt–Bq zone", "", "The thickest zone, 1 to 7. Needs u2.", classes=_ZONES),
    Field("cls", str, "Soil class", "", "The thickest of sand, intermediate and clay."),
    Field("fzs", float, "Fuzzy sand", "%", "A membership, not a grading."),
    Field("fzm", float, "Fuzzy silt", "%", "A membership, not a grading."),
    Field("fzc", float, "Fuzzy clay", "%", "A membership, not a grading."),
    Field(
        "dr",
        float,
        "Relative density Dr",
        "%",
        "By DR_METHOD, over the sand-like readings; it can pass 100. NULL under MIN_SAND.",
        NON_NEGATIVE,
    ),
    Field(
        "drs",
        float,
        "Corrected density Dr*",
        "%",
        "Dr corrected for fines, and held to 100. By default it runs high. NULL under MIN_SAND.",
    ),
    Field(
        "dcs",
        float,
        "Clean-sand density",
        "%",
        "The Dr of a clean sand that resists liquefaction as well. Judge liquefaction by this. NULL under MIN_SAND.",
    ),
    Field(
        "snd",
        float,
        "Sand-like share",
        "%",
        "Of the usable thickness, with Ic ≤ 2.6 or logged as sand: what the densities stand for.",
    ),
    Field("cov", float, "Coverage", "%", "Share of the layer with usable readings."),
)
TOP_LEVEL = Field(
    "top",
    float,
    "Level of the top",
    "m",
    "Its depth where no point has a level. NULL where the unit is missing or not reached, or may begin higher, as in a "
    "pre-drilled hole.",
    is_new=True,
)
TOP_DEPTH = replace(TOP_LEVEL, title="Depth of the top", limits=NON_NEGATIVE)
THICKNESS = Field(
    "thk",
    float,
    "Thickness",
    "m",
    "0 where the sounding passed the unit by; NULL where it did not reach it.",
    NON_NEGATIVE,
    worse=HIGHER,
    is_new=True,
)
THICKNESS_BOUND = Field(
    "thb",
    int,
    "Thickness is at least this",
    "",
    "1 where the unit may go on below the sounding's end, or in other ground that has no stratum.",
    classes=_YES_NO,
    is_new=True,
)
PER_UNIT = (TOP_LEVEL, THICKNESS, THICKNESS_BOUND)


def is_extent(name: str) -> bool:
    """Tell whether the name of one of our fields is that of a unit's top or thickness."""
    return name.startswith(tuple(f"{field.name}_" for field in PER_UNIT))


_N = Field(
    "n", float, "Blow count N", "", "SPT blow count for the Japanese hammer. At a borehole, as measured.", NON_NEGATIVE
)
_FZU = Field("fzu", float, "Fuzzy index U", "", "Zhang & Tumay's index.")
LAYER_RESULTS = (
    *PER_LAYER,
    _FZU,
    _N,
    Field("qt", float, "Corrected tip qt", "MPa", "Mean.", NON_NEGATIVE),
    Field("sbt_name", str, "Qt–Fr soil type", "", "The name of sbt."),
    Field("sbq_name", str, "Qt–Bq soil type", "", "The name of sbq."),
    Field("qt_sd", float, "Spread of qt", "MPa", "Standard deviation within the layer."),
    Field("ic_sd", float, "Spread of Ic", "", "Standard deviation within the layer."),
    Field("fc_sd", float, "Spread of Fc", "%", "Standard deviation within the layer."),
    Field("drs_sd", float, "Spread of Dr*", "%", "Standard deviation within the layer."),
    Field("dcs_sd", float, "Spread of dcs", "%", "Standard deviation within the layer."),
    Field("sh_sand", float, "Sand share", "%", "Of the usable thickness."),
    Field("sh_inter", float, "Intermediate share", "%", "Of the usable thickness."),
    Field("sh_clay", float, "Clay share", "%", "Of the usable thickness."),
    Field("sh_undr", float, "Undrained share", "%", "Of the thickness with u2: Bq above BQ_LIMIT."),
    Field("sh_doubt", float, "Doubtful share", "%", "Ic in 2.6–2.95, the charts two zones apart, or silt without Ip."),
    Field("sh_dr", float, "Share with a density", "%", "The same as snd."),
    Field("sh_capped", float, "Share held to 100", "%", "Of the thickness with a Dr*."),
)
LAYERS = (
    CPT_ID,
    Field("top", float, "Top", "m", "Depth."),
    Field("bottom", float, "Bottom", "m", "Depth."),
    Field("unit", str, "Unit", "", "Its name among the strata."),
    *LAYER_RESULTS,
)

STRATA = LAYERS[:4]
_BY_NAME = {field.name: field for field in LAYER_RESULTS}
UNITS = (
    Field("unit", str, "Unit", "", "Its name. The rows go from the top."),
    Field("descr", str, "Description", "", "Of its behaviour under the cone: no sample was seen."),
    Field("soundings", int, "Soundings", "", "How many meet it."),
    Field("n_bound", int, "Of them lower bounds", "", "Those in which it may go on: thk and bottom understate it."),
    Field("top", float, "Mean top", "m", "As met. This and the next three are levels; depths if no point has a level."),
    Field("bottom", float, "Mean bottom", "m", "As met."),
    Field("highest", float, "Highest top", "m", "In any sounding."),
    Field("lowest", float, "Lowest bottom", "m", "In any sounding."),
    Field("thk", float, "Mean thickness", "m", "Where it is met."),
    Field("thk_min", float, "Least thickness", "m", "Where it is met."),
    Field("thk_max", float, "Greatest thickness", "m", "Where it is met."),
    _BY_NAME["snd"],
    *(
        replace(_BY_NAME[name], meaning=meaning)
        for quantity in ("ic", "qt", "fc", "drs", "dcs")
        for name, meaning in (
            (quantity, "Mean over the unit's readings. Soundings at one place count as one."),
            (f"{quantity}_sd", "Their standard deviation."),
        )
    ),
)
LPI_PART = Field(
    "lpi_part",
    float,
    "Part of LPI",
    "",
    "What the layer adds to lpi, in the first scenario. Each named scenario has lpi_part_<name>.",
)


def _status(prefix: str, title: str) -> tuple[Field, ...]:
    return (
        Field(f"{prefix}_stat", str, f"{title} status", "", "ok, warning or failed."),
        Field(f"{prefix}_note", str, f"{title} note", "", "Why, and what was assumed or repaired."),
        Field(
            f"{prefix}_set",
            str,
            f"{title} settings",
            "",
            "The settings behind this row, as JSON, from which its log is drawn.",
        ),
    )


WATER_SOURCE = Field(
    "gwt_src", str, "Water depth from", "", "At testing: field, file, or assumed if it is GWT_LEVEL or GWT."
)
SOIL_STATUS = _status("soil", "Soil")
LIQUEFACTION_STATUS = _status("liq", "Liquefaction")
INDICES = tuple(field for consequence in CONSEQUENCES for field in fields_of(consequence))
PER_SCENARIO = {
    prefix: next(field for field in INDICES if field.name == name)
    for prefix, name in (
        ("lpi", "lpi"),
        ("lsn", "lsn"),
        ("set", "settle_cm"),
        ("cvr", "lpi_cover"),
        ("bnd", "lpi_bound"),
    )
}
"""By what starts their names, as in ``set_ULS``."""
SIDE_BY_SIDE = (
    replace(PER_SCENARIO["lpi"], name="lpi_worst", title="Worst LPI", meaning="The greatest of all scenarios."),
    *(
        Field(
            f"pga_lpi{lpi}",
            float,
            f"PGA for LPI {lpi}",
            "g",
            "The least that reaches it, with the first scenario's other settings. NULL if 1.5 g does not.",
            NON_NEGATIVE,
            understated=True,
            worse=LOWER,
        )
        for lpi in (5, 15)
    ),
    replace(next(field for field in INDICES if field.name == "lpi_cover"), meaning="The least of all scenarios."),
    replace(PER_SCENARIO["bnd"], meaning="1 if that of any scenario is."),
)
HAZARD = (*INDICES, WATER_SOURCE, *LIQUEFACTION_STATUS)
BY_SCENARIO = (CPT_ID, Field("scenario", str, "Scenario", "", "Its name in SCENARIOS."), *HAZARD)

_STRESSES = (
    *READINGS,
    Field("rf", float, "Friction ratio Rf", "%", "100 fs/qt, at least 0.1."),
    Field("gamma", float, "Unit weight", "kN/m³", "Estimated, or UNIT_WEIGHT."),
    Field("sigma_v", float, "Total stress σv", "kPa", "Of the soil, at testing."),
    Field("u0", float, "Hydrostatic pressure u0", "kPa", "At testing, with any free water above the ground."),
    Field("sigma_eff", float, "Effective stress σ'v", "kPa", "At testing."),
    Field("qt_norm", float, "Qt", "", "(qt − σv)/σ'v. NULL where the reading is not assessed."),
    Field("fr", float, "Fr", "%", "100 fs/(qt − σv), at least 0.1."),
    Field("bq", float, "Bq", "", "(u2 − u0)/(qt − σv)."),
    Field("ic", float, "Ic", "", "Behaviour type index, on Qt."),
    Field("fc_lab", float, "Laboratory Fc", "%", "From a sample that covers this depth."),
    Field("ip", float, "Laboratory Ip", "", "From a sample that covers this depth."),
    Field(
        "doubtful",
        int,
        "Doubtful",
        "",
        "1 where Ic is in 2.6–2.95, the charts are two zones apart, or silt has no Ip.",
        classes=_YES_NO,
    ),
)
OF_BOREHOLES = (
    Field("soil", str, "Logged soil", "", "What its name is taken for: sand, gravel, fill, silt, clay, peat or rock."),
    Field("fc_src", str, "Fc from", "", "At a borehole: sample; name; or assumed, where it has neither."),
    Field("energy", float, "Energy ratio", "%", "Of the hammer: stated or assumed."),
    Field("n60", float, "N60", "", "N at 60 % energy, corrected for the rods and the hole."),
    Field("n78", float, "N78", "", "N at 78 % energy: behind Dr, aij and jra."),
    Field("n1_60cs", float, "(N1)60cs", "", "Of the method; else that of bi2014, which gives dcs."),
)
SOIL_PROFILE = (
    *_STRESSES,
    Field("dz", float, "Thickness", "m", "The ground that the reading stands for."),
    Field("ic_n", float, "Ic on Qtn", "", "With the stepped exponent; for the Fc of bi2014, robertson and maurer."),
    Field("qtn", float, "Qtn", "", "With Robertson's iterated exponent; for the Dr of bray_olaya and robertson."),
    Field("ic_qtn", float, "Ic on that Qtn", "", "For the Dr of bray_olaya and robertson."),
    Field("q_cs", float, "qc1Ncs behind dcs", "", "By bi2014, with its own Fc or the laboratory's."),
    Field("fc", float, "Fines content Fc", "%", "From Ic, or the laboratory's."),
    Field("sbt", int, "Qt–Fr zone", "", "1 to 9."),
    Field("sbq", int, "Qt–Bq zone", "", "1 to 7."),
    *(field for field in PER_LAYER if field.name in ("cls", "fzs", "fzm", "fzc")),
    _FZU,
    _N,
    Field("n1", float, "N1", "", "N at 98 kPa."),
    Field("d50", float, "D50", "mm", "From a sample, the field or the constant."),
    Field("de", float, "Void range Δe", "", "emax − emin from Fc."),
    Field("de_star", float, "Corrected void range Δe*", "", "emax − emin* from Fc and D50."),
    *(field for field in PER_LAYER if field.name in ("dr", "drs", "dcs")),
    *OF_BOREHOLES,
)
TRIGGERING = (
    Field("sigv_eq", float, "σv in the earthquake", "kPa", "With any fill."),
    Field("sigeff_eq", float, "σ'v in the earthquake", "kPa", "With any fill, and that day's water table."),
    Field("ic_liq", float, "Ic of the method", "", "On Qtn; for the Japanese methods, on Qt."),
    Field("fc_liq", float, "Fc of the method", "%", "NULL for a method that uses none."),
    Field("n_exp", float, "Stress exponent n", "", "NULL for a method that has none."),
    Field("cn", float, "Stress factor CN", "", "NULL for a method that has none."),
    Field("qc1n", float, "qc1N", "", "NULL for a method that has none."),
    Field("kc", float, "Kc", "", "Robertson's factor for the grains."),
    Field("qc1ncs", float, "qc1Ncs", "", "NULL for a method that has none."),
    Field("n1_code", float, "N1 of the code", "", "aij and jra."),
    Field("dnf", float, "ΔNf", "", "aij."),
    Field("c_fc", float, "cFC", "", "jra."),
    Field("na", float, "Na", "", "aij and jra; held to 40."),
    Field("cw", float, "cw", "", "jra."),
    Field("crr", float, "Cyclic resistance", "", "CRR; τl/σ'v for aij; RL for jra."),
    Field("msf", float, "MSF", "", "NULL for a method that has none."),
    Field("k_sigma", float, "Kσ", "", "NULL for a method that has none."),
    Field("rd", float, "rd", "", "Stress reduction with depth."),
    Field("csr", float, "Cyclic stress", "", "CSR; τd/σ'v for aij; L for jra."),
    Field("fos", float, "Factor of safety FS", "", "Not capped."),
    Field(
        "reason",
        str,
        "Why no FS",
        "",
        "dry, clay-like (also rock, and doubtful silt), too dense, transition or not assessed.",
    ),
    Field("p_liq", float, "Probability", "0–1", "Of triggering."),
    Field("eps_v", float, "Volumetric strain", "%", "After liquefaction."),
    Field("gamma_max", float, "Greatest shear strain", "%", "Behind LDI."),
    Field("dz_liq", float, "Thickness in the indices", "m", "Cut at the water table and at 20 m."),
    Field("d_lpi", float, "Part of LPI", "", "These add up to lpi."),
    Field("fos_soft", float, "FS of clay", "", "Against cyclic softening."),
    Field("eps_dry", float, "Dry strain", "%", "Volumetric, of sand above the water; held to 5."),
    *(field for method in METHODS.values() for field in method.columns),
)
LIQUEFACTION_PROFILE = (*_STRESSES, _N, *TRIGGERING, *OF_BOREHOLES)

PAIRS = (
    CPT_ID,
    Field("row", int, "Sample row", "", "Its line in the file, or its number in the layer."),
    Field("top", float, "Top", "m", "Of the sample."),
    Field("bottom", float, "Bottom", "m", "Of the sample."),
    Field("distance", float, "Distance", "m", "From the sample to the sounding, where both have a position."),
    Field("z_gap", float, "Vertical gap", "m", "From the sample to the nearest usable reading."),
    Field("fc", float, "Laboratory Fc", "%", "As measured."),
    Field("ic", float, "Ic", "", "Mean over the sample's depths, on Qt."),
    Field("fc_kato", float, "Fc by kato", "%", "From the mean Ic."),
    Field("fc_sanemat", float, "Fc by sanematsu", "%", "From the mean Ic."),
    Field("fc_bi2014", float, "Fc by bi2014", "%", "From the mean Ic on Qtn."),
    Field("fc_roberts", float, "Fc by robertson", "%", "From the mean Ic on Qtn, and Fr."),
    Field("fc_maurer", float, "Fc by maurer", "%", "From the mean Ic on Qtn."),
    Field("fc_site", float, "Fc by the site law", "%", "From the mean Ic."),
    *(field for field in PER_LAYER if field.name.startswith("fz")),
    Field(
        "straddles",
        int,
        "Straddles a boundary",
        "",
        "1 where Ic varies by more than 0.4 within the sample.",
        classes=_YES_NO,
    ),
    Field("used", int, "Used", "", "1 if the pair is in the statistics."),
    Field("note", str, "Note", "", "Why a sample is not used."),
)
SAMPLES = (
    *PAIRS[:4],
    Field("fc", float, "Laboratory Fc", "%", "As read."),
    Field("d50", float, "D50", "mm", "As read."),
    Field("e", float, "Void ratio e", "", "As read."),
    Field("emax", float, "emax", "", "As read."),
    Field("emin", float, "emin", "", "As read."),
)
LAB_DENSITY = (
    Field("dr", float, "Measured Dr", "%", "(emax − e)/(emax − emin)."),
    Field("drs", float, "Measured Dr*", "%", "With emin* = 0.6 from Fc 15."),
    Field("de_star", float, "Measured Δe*", "", "emax − emin*."),
    Field("de_eq1", float, "Δe* by equation 1", "", "From Fc."),
    Field("de_eq3", float, "Δe* by equation 3", "", "From Fc and D50."),
    Field("drs_eq1", float, "Dr* by equation 1", "%", "(emax − e)/de_eq1."),
    Field("drs_eq3", float, "Dr* by equation 3", "%", "(emax − e)/de_eq3."),
    Field("rde_eq1", float, "Residual of Δe*, equation 1", "", "Measured less estimated."),
    Field("rde_eq3", float, "Residual of Δe*, equation 3", "", "Measured less estimated."),
    Field("rdrs_eq1", float, "Residual of Dr*, equation 1", "%", "Measured less estimated."),
    Field("rdrs_eq3", float, "Residual of Dr*, equation 3", "%", "Measured less estimated."),
    Field("lab_note", str, "Note", "", "What is missing or impossible."),
)

LAYER_CHANGES = {
    "drs": Field("dd", float, "Change in Dr*", "points", "After less before, over the same ground."),
    "dcs": Field("ddc", float, "Change in clean-sand density", "points", "After less before, over the same ground."),
}
INDEX_CHANGES = {
    "lpi": Field("d_lpi", float, "Change in LPI", "", "After less before."),
    "lsn": Field("d_lsn", float, "Change in LSN", "", "After less before."),
    "settle_cm": Field("d_settle", float, "Change in settlement", "cm", "After less before."),
}
_BEFORE_ID = Field("before_id", str, "Sounding before", "", "NULL for a point that has none.")
COMPARED = (
    CPT_ID,
    _BEFORE_ID,
    Field("pairing", str, "Pairing", "", "paired, before only or after only."),
    Field("distance", float, "Distance", "m", "Between the two soundings."),
    Field("d_elev", float, "Rise of the ground", "m", "The level after less that before."),
    Field(
        "passed",
        int,
        "Passed",
        "",
        "1 if every target is met, 0 if one is missed, NULL if that is unknown.",
        classes=_YES_NO,
        worse=LOWER,
    ),
    Field("cmp_note", str, "Note", "", "Which target is missed, and what is unknown."),
    *INDEX_CHANGES.values(),
    Field("pair_set", str, "Pair settings", "", "What finds both soundings again, as JSON, for the log of the pair."),
)
CHANGES = (
    CPT_ID,
    _BEFORE_ID,
    Field("result", str, "Result", "", "The name of the field."),
    Field("before", float, "Before", "", "In the field's unit."),
    Field("after", float, "After", "", "In the field's unit."),
    Field("change", float, "Change", "", "After less before."),
)

ZONES = (
    Field("zone", int, "Zone", "", "The class's number."),
    Field("label", str, "Class", "", "Its name or range."),
    Field("lower", float, "Above", "", "Lower break, not included."),
    Field("upper", float, "Up to", "", "Upper break, included."),
    Field("area_m2", float, "Area", "m²", "On the ground."),
    Field("share", float, "Share", "%", "Of the mapped area."),
)
FAR = (
    Field("reach_m", float, "Farther than", "m", "The reach R, from every sounding that the surface rests on."),
    *(field for field in ZONES if field.name in ("area_m2", "share")),
)
RESIDUALS = (
    Field("observed", float, "Observed", "", "The mean of coincident points; for classes, the class's number."),
    Field("predicted", float, "Predicted", "", "From all other places."),
    Field("residual", float, "Residual", "", "Predicted less observed; for classes, 1 where they differ."),
    Field("std_error", float, "Standard error", "", "Kriging only."),
    Field("z_score", float, "Standardised residual", "", "Kriging only."),
    Field("n_merged", int, "Points merged", "", "Number of input points at this place."),
)
SPREADING = (
    Field(
        "ld_cm",
        float,
        "Lateral displacement",
        "cm",
        "The greater of ld_face and ld_slope. NULL outside the model's range.",
        NON_NEGATIVE,
        understated=True,
        worse=HIGHER,
    ),
    *(
        Field(name, float, title, "cm", meaning, NON_NEGATIVE, understated=True, worse=HIGHER)
        for name, title, meaning in (
            ("ld_face", "Displacement towards a face", "The greatest by any face. NULL beyond 40 H from all."),
            ("ld_slope", "Displacement down the slope", "This part had no skill in the field. NULL under 0.2 %."),
        )
    ),
    Field("ld_model", str, "Governed by", "", "face or slope; NULL outside the model's range."),
    Field("ld_bound", int, "At least", "", "1 where ld_cm is a lower bound.", classes=_YES_NO),
    Field("face_m", float, "Distance to the face", "m", "The one that moves the ground most; else the nearest."),
    Field("slope_pct", float, "Ground slope", "%", "From the DEM or the field.", NON_NEGATIVE),
    Field("ld_stat", str, "Spreading status", "", "ok, warning or failed."),
    Field("ld_note", str, "Spreading note", "", "Why, and what is unknown."),
)

SECTION = (
    Field("line", str, "Line", "", "Its name, or its number."),
    Field("chainage", float, "Chainage", "m", "From the line's start."),
    Field("level", float, "Level", "m", "The middle of the step; without ground levels, the depth written negative."),
    Field("value", float, "Estimate", "", "Of QUANTITY. Where nothing is known there is no row."),
    Field("error", float, "Standard error", "", "In the same unit."),
    Field("far", int, "Far from every sounding", "", "1 beyond the reach R: hatched, and a guess.", classes=_YES_NO),
)
TREATMENT = (
    Field(
        "z_treat",
        float,
        "Depth of treatment",
        "m",
        "Below the ground as tested: the LPI of the ground below it meets the target.",
        NON_NEGATIVE,
        understated=True,
        worse=HIGHER,
    ),
    Field(
        "as_pct",
        float,
        "Replacement ratio",
        "%",
        "For TARGET_DRS, in the loosest metre above that depth. A lower bound: it ignores heave.",
        understated=True,
        worse=HIGHER,
    ),
    Field(
        "spacing_m",
        float,
        "Pile spacing",
        "m",
        "On a square grid. NULL where no pile is needed.",
        NON_NEGATIVE,
        understated=True,
        worse=LOWER,
    ),
    *_status("trt", "Treatment")[:2],
)
ACCEPTANCE = (
    *(field for field in READINGS if field.name in ("cpt_id", "depth", "qt")),
    Field(
        "qt_needed", float, "qt needed", "MPa", "For TARGET_FS. NULL where the soil cannot liquefy, or no qt will do."
    ),
)
