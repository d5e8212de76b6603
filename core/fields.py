"""Every output field, declared once. Sinks, help and docs/fields.md come from these tables."""

from __future__ import annotations

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Field:
    """An attribute column. ``kind`` is ``float``, ``int`` or ``str``."""

    name: str
    kind: type
    title: str
    unit: str
    meaning: str

    @property
    def alias(self) -> str:
        """The title with its unit."""
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def of_layer(self, suffix: str, label: str) -> Field:
        """Return this field for one layer."""
        return replace(self, name=f"{self.name}_{suffix}", title=f"{self.title}, {label}")


def _table(*rows: tuple[str, type, str, str, str]) -> tuple[Field, ...]:
    return tuple(Field(*row) for row in rows)


CPT_ID = Field("cpt_id", str, "Sounding", "", "The sounding's name.")
SRC_PATH = Field("src_path", str, "File read", "", "The resolved path, by which later steps find the file.")

IMPORTED = (
    CPT_ID,
    *_table(
        ("file", str, "File", "", "Absolute path."),
        ("gwt", float, "Water depth", "m", "At testing, as the file states it."),
        ("elev", float, "Ground level", "m", "On the file's own datum."),
        ("z_max", float, "Final depth", "m", "Depth of the last reading."),
        ("n_read", int, "Readings", "", "Number of readings."),
        ("dup_of", str, "Duplicate of", "", "The earlier sounding that has the same readings."),
        ("read_note", str, "Reader's note", "", "What was assumed, repaired or left out."),
    ),
)
REJECTED = _table(
    ("file", str, "File", "", "Absolute path."),
    ("reason", str, "Reason", "", "What the file is, or what is wrong with it."),
)
SETTINGS = _table(
    ("name", str, "Setting", "", "A parameter's name, or version."),
    ("value", str, "Value", "", "As used, defaults included."),
)
READINGS = (
    CPT_ID,
    *_table(
        ("depth", float, "Depth", "m", "Below the ground as tested."),
        ("qc", float, "Tip resistance qc", "MPa", "As measured."),
        (
            "qt",
            float,
            "Corrected tip qt",
            "MPa",
            "qc + (1 − a) u2, or the file's own. It takes precedence when read back.",
        ),
        ("fs", float, "Sleeve friction fs", "kPa", "As measured."),
        ("u2", float, "Pore pressure u2", "kPa", "As measured."),
    ),
)

PER_LAYER = _table(
    ("ic", float, "Ic", "", "Behaviour type index, on Qt."),
    ("fc", float, "Fines content Fc", "%", "From Ic, or the laboratory's where a sample gives it."),
    ("sbt", int, "Qt–Fr zone", "", "The thickest zone, 1 to 9."),
    ("sbq", int, "Qt–Bq zone", "", "The thickest zone, 1 to 7. Needs u2."),
    ("cls", str, "Soil class", "", "The thickest of sand, intermediate and clay."),
    ("fzs", float, "Fuzzy sand", "%", "A membership, not a grading."),
    ("fzm", float, "Fuzzy silt", "%", "A membership, not a grading."),
    ("fzc", float, "Fuzzy clay", "%", "A membership, not a grading."),
    ("dr", float, "Relative density Dr", "%", "Where Ic ≤ 2.6; can pass 100. Rests on N, whose default is unchecked."),
    (
        "drs",
        float,
        "Corrected density Dr*",
        "%",
        "Where Ic ≤ 2.6; held to 100. Rests on N, whose default is unchecked.",
    ),
    ("cov", float, "Coverage", "%", "Share of the layer with usable readings."),
)
_N = Field("n", float, "Equivalent N", "", "SPT blow count for the Japanese hammer.")
_FZU = Field("fzu", float, "Fuzzy index U", "", "Zhang & Tumay's index.")
LAYERS = (
    CPT_ID,
    *_table(
        ("top", float, "Top", "m", "Depth."),
        ("bottom", float, "Bottom", "m", "Depth."),
        ("unit", str, "Unit", "", "From the strata table."),
    ),
    *PER_LAYER,
    _FZU,
    _N,
    *_table(
        ("qt", float, "Corrected tip qt", "MPa", "Mean."),
        ("sbt_name", str, "Qt–Fr soil type", "", "The name of sbt."),
        ("sbq_name", str, "Qt–Bq soil type", "", "The name of sbq."),
        ("ic_sd", float, "Spread of Ic", "", "Standard deviation within the layer."),
        ("fc_sd", float, "Spread of Fc", "%", "Standard deviation within the layer."),
        ("drs_sd", float, "Spread of Dr*", "%", "Standard deviation within the layer."),
        ("sh_sand", float, "Sand share", "%", "Of the usable thickness."),
        ("sh_inter", float, "Intermediate share", "%", "Of the usable thickness."),
        ("sh_clay", float, "Clay share", "%", "Of the usable thickness."),
        ("sh_undr", float, "Undrained share", "%", "Of the thickness with u2: Bq above BQ_LIMIT."),
        ("sh_doubt", float, "Doubtful share", "%", "Ic in 2.6–2.95, or the charts two zones apart: take a sample."),
        ("sh_dr", float, "Share with a Dr", "%", "Of the usable thickness: what dr and drs stand for."),
        ("sh_capped", float, "Share held to 100", "%", "Of the thickness with a Dr*."),
    ),
)


def _status(prefix: str, title: str) -> tuple[Field, ...]:
    return _table(
        (f"{prefix}_stat", str, f"{title} status", "", "ok, warning or failed."),
        (f"{prefix}_note", str, f"{title} note", "", "Why, and what was assumed or repaired."),
        (
            f"{prefix}_set",
            str,
            f"{title} settings",
            "",
            "The settings behind this row, as JSON, from which its log is drawn.",
        ),
    )


SOIL_STATUS = _status("soil", "Soil")
LIQUEFACTION_STATUS = _status("liq", "Liquefaction")
INDICES = _table(
    ("lpi", float, "LPI", "", "Liquefaction potential index (PL) over 0–20 m."),
    ("lpi_class", str, "LPI class", "", "very low (0), low (to 5), high (to 15) or very high."),
    ("lpi_lo", float, "LPI, low end", "", "Least LPI with Fc one standard error up or down. A sensitivity."),
    ("lpi_hi", float, "LPI, high end", "", "Greatest LPI with Fc one standard error up or down. A sensitivity."),
    ("lpi_ish", float, "LPIish", "", "LPI that allows for the crust."),
    ("lsn", float, "LSN", "", "Liquefaction severity number; bi2014 and rw1998."),
    ("settle_cm", float, "Settlement", "cm", "Free-field reconsolidation; bi2014 and rw1998."),
    ("ldi_cm", float, "LDI", "cm", "Lateral displacement index; bi2014 and rw1998."),
    ("fos_min", float, "Least FS", "", "NULL where no reading has a factor of safety."),
    ("z_fos_min", float, "Depth of least FS", "m", "Below the ground as tested."),
    ("p_max", float, "Greatest probability", "0–1", "Of triggering; bi2014."),
    (
        "h_crust",
        float,
        "Crust H1",
        "m",
        "From the finished surface to the first liquefied or unmeasured run; 20 if none.",
    ),
    ("h_liq", float, "Liquefied thickness", "m", "With FS below 1."),
    ("h_doubt", float, "Doubtful thickness", "m", "Saturated ground whose soil type a sample should settle."),
    (
        "rank",
        str,
        "Residential-land rank",
        "",
        "A, B1, B2, B3 or C; aij and jra. NULL if unmeasured ground could change it.",
    ),
    (
        "lpi_cover",
        float,
        "LPI coverage",
        "%",
        "Share of LPI's depth weight, from the water table to 20 m, that was assessed.",
    ),
    ("gwt_used", float, "Water depth used", "m", "During the earthquake."),
    ("pga_used", float, "PGA used", "g", "At the surface."),
)
UNDERSTATED = {field.name for field in INDICES} - {"h_crust", "rank", "lpi_cover", "gwt_used", "pga_used"}
"""The indices that look safer the less ground a sounding covers."""

_STRESSES = (
    *READINGS,
    *_table(
        ("rf", float, "Friction ratio Rf", "%", "100 fs/qt, at least 0.1."),
        ("gamma", float, "Unit weight", "kN/m³", "Estimated, or UNIT_WEIGHT."),
        ("sigma_v", float, "Total stress σv", "kPa", "Of the soil, at testing."),
        ("u0", float, "Hydrostatic pressure u0", "kPa", "At testing, with any free water above the ground."),
        ("sigma_eff", float, "Effective stress σ'v", "kPa", "At testing."),
        ("qt_norm", float, "Qt", "", "(qt − σv)/σ'v. NULL where the reading is not assessed."),
        ("fr", float, "Fr", "%", "100 fs/(qt − σv), at least 0.1."),
        ("bq", float, "Bq", "", "(u2 − u0)/(qt − σv)."),
        ("ic", float, "Ic", "", "Behaviour type index, on Qt."),
        ("fc_lab", float, "Laboratory Fc", "%", "From a sample that covers this depth."),
        ("ip", float, "Laboratory Ip", "", "From a sample that covers this depth."),
        ("doubtful", int, "Doubtful", "", "1 where Ic is in 2.6–2.95 or the charts are two zones apart."),
    ),
)
SOIL_PROFILE = (
    *_STRESSES,
    *_table(
        ("dz", float, "Thickness", "m", "The ground that the reading stands for."),
        ("ic_n", float, "Ic on Qtn", "", "Used by the bi2014 Fc relation."),
        ("fc", float, "Fines content Fc", "%", "From Ic, or the laboratory's."),
        ("sbt", int, "Qt–Fr zone", "", "1 to 9."),
        ("sbq", int, "Qt–Bq zone", "", "1 to 7."),
    ),
    *(field for field in PER_LAYER if field.name in ("cls", "fzs", "fzm", "fzc")),
    _FZU,
    _N,
    *_table(
        ("n1", float, "N1", "", "N at 98 kPa."),
        ("d50", float, "D50", "mm", "From a sample, the field or the constant."),
        ("de", float, "Void range Δe", "", "emax − emin from Fc."),
        ("de_star", float, "Corrected void range Δe*", "", "emax − emin* from Fc and D50."),
    ),
    *(field for field in PER_LAYER if field.name in ("dr", "drs")),
)
TRIGGERING = _table(
    ("sigv_eq", float, "σv in the earthquake", "kPa", "With any fill."),
    ("sigeff_eq", float, "σ'v in the earthquake", "kPa", "With any fill, and that day's water table."),
    ("ic_liq", float, "Ic of the method", "", "On Qtn for bi2014 and rw1998; on Qt for aij and jra."),
    ("fc_liq", float, "Fc of the method", "%", "NULL for rw1998."),
    ("n_exp", float, "Stress exponent n", "", "bi2014 and rw1998."),
    ("cn", float, "Stress factor CN", "", "bi2014 and rw1998."),
    ("qc1n", float, "qc1N", "", "bi2014 and rw1998."),
    ("kc", float, "Kc", "", "rw1998."),
    ("qc1ncs", float, "qc1Ncs", "", "bi2014 and rw1998."),
    ("n1_code", float, "N1 of the code", "", "aij and jra."),
    ("dnf", float, "ΔNf", "", "aij."),
    ("c_fc", float, "cFC", "", "jra."),
    ("na", float, "Na", "", "aij and jra; held to 40."),
    ("cw", float, "cw", "", "jra."),
    ("crr", float, "Cyclic resistance", "", "CRR at Mw 7.5; τl/σ'v for aij; RL for jra."),
    ("msf", float, "MSF", "", "bi2014 and rw1998."),
    ("k_sigma", float, "Kσ", "", "bi2014 and rw1998."),
    ("rd", float, "rd", "", "Stress reduction with depth."),
    ("csr", float, "Cyclic stress", "", "CSR; τd/σ'v for aij; L for jra."),
    ("fos", float, "Factor of safety FS", "", "Not capped."),
    ("reason", str, "Why no FS", "", "dry, clay-like, too dense, transition or not assessed."),
    ("p_liq", float, "Probability", "0–1", "Of triggering; bi2014."),
    ("eps_v", float, "Volumetric strain", "%", "bi2014 and rw1998."),
    ("gamma_max", float, "Greatest shear strain", "%", "bi2014 and rw1998."),
    ("dz_liq", float, "Thickness in the indices", "m", "Cut at the water table and at 20 m."),
    ("d_lpi", float, "Part of LPI", "", "These add up to lpi."),
)
LIQUEFACTION_PROFILE = (*_STRESSES, _N, *TRIGGERING)

PAIRS = (
    CPT_ID,
    *_table(
        ("row", int, "Sample row", "", "Its line in the file, or its number in the layer."),
        ("top", float, "Top", "m", "Of the sample."),
        ("bottom", float, "Bottom", "m", "Of the sample."),
        ("distance", float, "Distance", "m", "From the sample to the sounding, where both have a position."),
        ("z_gap", float, "Vertical gap", "m", "From the sample to the nearest usable reading."),
        ("fc", float, "Laboratory Fc", "%", "As measured."),
        ("ic", float, "Ic", "", "Mean over the sample's depths, on Qt."),
        ("fc_kato", float, "Fc by kato", "%", "From the mean Ic."),
        ("fc_sanemat", float, "Fc by sanematsu", "%", "From the mean Ic."),
        ("fc_bi2014", float, "Fc by bi2014", "%", "From the mean Ic on Qtn."),
        ("fc_site", float, "Fc by the site law", "%", "From the mean Ic."),
    ),
    *(field for field in PER_LAYER if field.name.startswith("fz")),
    *_table(
        ("straddles", int, "Straddles a boundary", "", "1 where Ic varies by more than 0.4 within the sample."),
        ("used", int, "Used", "", "1 if the pair is in the statistics."),
        ("note", str, "Note", "", "Why a sample is not used."),
    ),
)
SAMPLES = (
    *PAIRS[:4],
    *_table(
        ("fc", float, "Laboratory Fc", "%", "As read."),
        ("d50", float, "D50", "mm", "As read."),
        ("e", float, "Void ratio e", "", "As read."),
        ("emax", float, "emax", "", "As read."),
        ("emin", float, "emin", "", "As read."),
    ),
)
LAB_DENSITY = _table(
    ("dr", float, "Measured Dr", "%", "(emax − e)/(emax − emin)."),
    ("drs", float, "Measured Dr*", "%", "With emin* = 0.6 from Fc 15."),
    ("de_star", float, "Measured Δe*", "", "emax − emin*."),
    ("de_eq1", float, "Δe* by equation 1", "", "From Fc."),
    ("de_eq3", float, "Δe* by equation 3", "", "From Fc and D50."),
    ("drs_eq1", float, "Dr* by equation 1", "%", "(emax − e)/de_eq1."),
    ("drs_eq3", float, "Dr* by equation 3", "%", "(emax − e)/de_eq3."),
    ("rde_eq1", float, "Residual of Δe*, equation 1", "", "Measured less estimated."),
    ("rde_eq3", float, "Residual of Δe*, equation 3", "", "Measured less estimated."),
    ("rdrs_eq1", float, "Residual of Dr*, equation 1", "%", "Measured less estimated."),
    ("rdrs_eq3", float, "Residual of Dr*, equation 3", "%", "Measured less estimated."),
    ("lab_note", str, "Note", "", "What is missing or impossible."),
)

DENSITY_CHANGE = Field("dd", float, "Change in Dr*", "points", "After less before, for each layer.")
INDEX_CHANGES = {
    "lpi": Field("d_lpi", float, "Change in LPI", "", "After less before."),
    "lsn": Field("d_lsn", float, "Change in LSN", "", "After less before."),
    "settle_cm": Field("d_settle", float, "Change in settlement", "cm", "After less before."),
}
_BEFORE_ID = Field("before_id", str, "Sounding before", "", "NULL for a point that has none.")
COMPARED = (
    CPT_ID,
    _BEFORE_ID,
    *_table(
        ("pairing", str, "Pairing", "", "paired, before only or after only."),
        ("distance", float, "Distance", "m", "Between the two soundings."),
        ("passed", int, "Passed", "", "1 if every target is met, 0 if one is missed, NULL if that is unknown."),
        ("cmp_note", str, "Note", "", "Which target is missed, and what is unknown."),
    ),
    *INDEX_CHANGES.values(),
)
CHANGES = (
    CPT_ID,
    _BEFORE_ID,
    *_table(
        ("result", str, "Result", "", "The name of the field."),
        ("before", float, "Before", "", "In the field's unit."),
        ("after", float, "After", "", "In the field's unit."),
        ("change", float, "Change", "", "After less before."),
    ),
)

ZONES = _table(
    ("zone", int, "Zone", "", "The class's number."),
    ("label", str, "Class", "", "Its name or range."),
    ("lower", float, "Above", "", "Lower break, not included."),
    ("upper", float, "Up to", "", "Upper break, included."),
    ("area_m2", float, "Area", "m²", "On the ground."),
    ("share", float, "Share", "%", "Of the mapped area."),
)
RESIDUALS = _table(
    ("observed", float, "Observed", "", "The mean of coincident points; for classes, the class's number."),
    ("predicted", float, "Predicted", "", "From all other places."),
    ("residual", float, "Residual", "", "Predicted less observed; for classes, 1 where they differ."),
    ("std_error", float, "Standard error", "", "Kriging only."),
    ("z_score", float, "Standardised residual", "", "Kriging only."),
    ("n_merged", int, "Points merged", "", "Number of input points at this place."),
)


def describe(name: str) -> tuple[str, Field | None, str]:
    """Return the result behind a field name, its declaration and its layer: ``fc_2_5`` is ``fc``, Fc, ``2–5 m``."""
    lower = name.lower()
    whole = next((field for field in (*INDICES, *LAYERS[4:], *INDEX_CHANGES.values()) if field.name == lower), None)
    if whole:
        return lower, whole, ""
    base, _, suffix = name.partition("_")
    field = next((field for field in (*PER_LAYER, DENSITY_CHANGE) if field.name == base.lower()), None)
    if not field or not suffix or suffix in ("eq1", "eq3", "lab", "liq", "site", "kato", "sanemat", "bi2014"):
        return lower, None, ""
    depths = suffix.replace("p", ".").split("_")
    by_depth = len(depths) == 2 and all(depth.replace(".", "", 1).isdecimal() for depth in depths)
    return field.name, field, "–".join(depths) + " m" if by_depth else suffix


def title_of(name: str) -> str:
    """Return the alias of one of our fields, or else the name itself."""
    _, field, layer = describe(name)
    return name if field is None else (field.of_layer("", layer) if layer else field).alias
