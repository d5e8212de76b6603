"""How results are shown in tables: which come first, and to how many decimals. The stored values stay whole."""

from __future__ import annotations

from collections.abc import Sequence

from ..field import Field
from . import fields
from .columns import columns_of

SHOWN = 12
LEADING = (
    "cpt_id scenario z_treat as_pct spacing_m trt_stat trt_note "
    "ld_cm ld_face ld_slope ld_bound face_m slope_pct ld_stat ld_note "
    "lpi_worst pga_lpi5 pga_lpi15 lpi lpi_class lpi_bound settle_cm rank lsn fos_min lpi_cover liq_stat liq_note"
)
_DECIMALS = {"": 2, "%": 0, "points": 0, "cm": 1, "m": 2, "m²": 0, "g": 3, "0–1": 2, "kPa": 1, "MPa": 2, "mm": 3}
_OWN_DECIMALS = {
    **dict.fromkeys(("lpi", "lpi_lo", "lpi_hi", "lpi_ish", "lpi_worst", "lsn", "d_lsn", "n", "as_pct", "face_m"), 1),
    **dict.fromkeys(("h_crust", "h_liq", "h_doubt", "h_soft", "z_treat", "z_fos_min", "lpi_cover"), 1),
    **dict.fromkeys(("slope_pct", "rf", "fr", "eps_v", "eps_dry", "gamma_max"), 2),
    **dict.fromkeys(("crr", "csr", "rd", "d_lpi", "bq", "e", "emax", "emin"), 3),
}
_PLAIN = {
    field.name: field
    for table in (fields.LIQUEFACTION_PROFILE, fields.SOIL_PROFILE, fields.LAYERS, fields.COMPARED, fields.IMPORTED)
    for field in (*table, *fields.HAZARD, *fields.SOIL_STATUS, fields.SRC_PATH)
}


def decimals(field: Field) -> int:
    """Return the decimals that a result deserves."""
    return 0 if field.kind is not float else _OWN_DECIMALS.get(field.name, _DECIMALS.get(field.unit, 2))


def meanings(names: Sequence[str]) -> dict[str, Field]:
    """Return the field of each column that is ours."""
    columns = columns_of(names)
    found = {name: columns[name.lower()].field or _PLAIN.get(name.lower()) for name in names}
    return {name: field for name, field in found.items() if field}


def shown_columns(names: Sequence[str]) -> list[str]:
    """Return the columns that a table of points opens on: a dozen of ours, the notes last; then the user's own."""
    ours = meanings(names)
    columns = columns_of(names)
    if len(ours) <= SHOWN + 2 or not {"liq_stat", "soil_stat"} & set(ours):
        return list(names)
    named = [name for name in ours if columns[name.lower()].scenario and ours[name].name == "lpi"]
    layers = [name for name in ours if columns[name.lower()].layer and ours[name].name in ("fc", "drs")]
    leading = [name for name in LEADING.split() if name in ours]
    status = [name for name in leading if name.endswith(("_stat", "_note"))][:2] or ["soil_stat", "soil_note"]
    values = [name for name in (*leading[:1], *named, *leading[1:], *layers) if not name.endswith(("_stat", "_note"))]
    return [
        *values[: SHOWN - len(status)],
        *(name for name in status if name in ours),
        *(name for name in names if name not in ours),
    ]
