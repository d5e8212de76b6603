"""``liqscreen:compare``."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFeatureRequest, QgsGeometry, QgsPointXY, QgsWkbTypes

from ...core import comparison, fields
from ...core.arrays import Array, known
from ...core.errors import LiqScreenError, check_range
from ...core.readers.numbers import lone_number
from ...core.results import Row
from ...core.text import counted, id_key, joined
from .. import parameters as p
from .. import styles
from ..base import Algorithm, Results
from ..compat import plain_value
from ..plane import Plane, coordinates
from ..run import Run
from ..sinks import Layout, write_rows

_STYLE = styles.by_rules(
    [
        ("passed", '"passed" = 1', "circle", "#4393c3"),
        ("missed a target", '"passed" = 0', "circle", "#b2182b"),
        ("paired, no verdict", '"pairing" = \'paired\' AND "passed" IS NULL', "triangle", "#ffffff"),
    ],
    "unpaired",
)


class Compare(Algorithm):
    """Before and after ground improvement."""

    ID, TITLE, GROUP = "compare", "Compare before and after", "checks"
    HELP = """Pairs soundings before and after ground improvement, and gives the change in each shared result.

    Both layers are outputs of 'Characterize soil', 'Assess liquefaction' or 'Screen a site', with the same breaks
    and scenario. Each layer gets a field such as dd_2_5 for the change in Dr*. A pair passes if the sounding after
    meets every target. Unpaired points are kept and marked.

    A CPT after compaction also reflects raised horizontal stress, so the gain in Dr* is an upper estimate."""
    FIELDS = fields.COMPARED

    def declare(self) -> Iterable[p.Parameter]:
        return [
            p.layer("BEFORE", "Results before", "Points with LiqScreen's result fields.", p.POINTS, optional=False),
            p.layer(
                "AFTER",
                "Results after",
                "Points with the same fields. The output is in their CRS.",
                p.POINTS,
                optional=False,
            ),
            p.number(
                "MAX_DISTANCE", "Greatest distance in a pair (m)", "Pairs are one to one, the closest first.", 5.0
            ),
            p.number("TARGET_DRS", "Target Dr* (%)", "Every layer that has a Dr* must reach it."),
            p.number("TARGET_LPI", "Target LPI", "LPI must not exceed it."),
            *p.advanced(
                p.number(
                    "TARGET_DEPTH",
                    "Depth of the improvement (m)",
                    "Layers that start at or below it are not judged on Dr*.",
                ),
                p.number("MIN_COVERAGE", "Least coverage (%)", "A result with less can fail, but not pass.", 90.0),
                p.choice("PAIR_BY", "Pair by", "id pairs equal names at any distance.", ("distance", "id")),
                p.text("ID_FIELD", "Sounding name field", "In both layers.", "cpt_id"),
            ),
            p.sink("OUTPUT", "Comparison", "A point for each pair, and for each unpaired sounding.", p.POINTS),
            p.sink("CHANGES", "Changes", "A row for each pair and result.", p.TABLE),
        ]

    def validate(self, run: Run) -> None:
        _targets(run)
        check_range("MAX_DISTANCE", run.number("MAX_DISTANCE"), 0.0, 1e5, "m")

    def execute(self, run: Run) -> Results:
        crs, targets, outputs = run.source("AFTER").sourceCrs(), _targets(run), Results()
        before, after = _Side.read(run, "BEFORE", crs), _Side.read(run, "AFTER", crs)
        shared = comparison.shared_results(before.names, after.names)
        if not shared:
            raise LiqScreenError(
                "BEFORE and AFTER share no result field: run the same algorithms, with the same BREAKS, on both."
            )
        for target, base in ((targets.lpi, "lpi"), (targets.drs, "drs")):
            if target is not None and base not in (fields.describe(name)[0] for name in after.names):
                raise LiqScreenError(f"TARGET_{base.upper()} is given, but AFTER has no {base} field.")
        plane = Plane.of(crs, np.vstack((before.points, after.points)), run)
        if run.choice("PAIR_BY") == "id":
            pairs = comparison.pair_by_id(before.ids, after.ids)
        else:
            pairs = comparison.pair_by_distance(
                plane.metres(before.points), plane.metres(after.points), run.number("MAX_DISTANCE")
            )
        changes = comparison.change_fields(shared)
        rows = list(_point_rows(before, after, pairs, changes, targets, plane))
        own = dict.fromkeys((*fields.COMPARED, *changes.values()))
        write_rows(run, "OUTPUT", Layout(own, None, QgsWkbTypes.Type.Point, crs), rows, outputs, _STYLE)
        write_rows(run, "CHANGES", Layout(fields.CHANGES), _change_rows(before, after, pairs, shared), outputs)
        unlike = sum(" differs (" in (row.get("cmp_note") or "") for row, _ in rows)
        if unlike:
            run.warn(f"{counted(unlike, 'pair')} with other settings or coverage before than after: see cmp_note.")
        verdicts = [row.get("passed") for row, _ in rows]
        (run.info if pairs else run.warn)(
            f"{len(pairs)} pairs: {verdicts.count(1)} passed, {verdicts.count(0)} missed a target. Unpaired: "
            f"{len(before.ids) - len(pairs)} before, {len(after.ids) - len(pairs)} after."
        )
        return outputs


def _targets(run: Run) -> comparison.Targets:
    return comparison.Targets(*map(run.number, ("TARGET_DRS", "TARGET_LPI", "TARGET_DEPTH", "MIN_COVERAGE")))


@dataclass(frozen=True, eq=False)
class _Side:
    names: list[str]
    ids: list[str]
    values: list[dict[str, Any]]
    points: Array

    @classmethod
    def read(cls, run: Run, name: str, crs: Any) -> _Side:
        source = run.source(name)
        features = run.features(source, QgsFeatureRequest().setDestinationCrs(crs, run.context.transformContext()))
        index = run.field("ID_FIELD", source.fields())
        ids = ["" if index is None else id_key(plain_value(feature.attribute(index))) for feature in features]
        names = source.fields().names()
        rows = (zip(map(str.lower, names), map(plain_value, feature.attributes())) for feature in features)
        values = [{label: value if label.endswith("_set") else _number(value) for label, value in row} for row in rows]
        return cls(names, ids, values, coordinates(features))

    def feature(self, index: int) -> QgsFeature:
        feature = QgsFeature()
        if np.isfinite(self.points[index]).all():
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*self.points[index].tolist())))
        return feature


def _number(value: Any) -> float | None:
    """Results saved as CSV come back as text."""
    if isinstance(value, str):
        return lone_number(value)
    return known(value) if isinstance(value, (int, float)) else None


def _point_rows(
    before: _Side,
    after: _Side,
    pairs: dict[int, int],
    changes: dict[str, fields.Field],
    targets: comparison.Targets,
    plane: Plane,
) -> Iterator[tuple[Row, QgsFeature]]:
    for index, new in enumerate(after.values):
        row: Row = {"cpt_id": after.ids[index] or None}
        if index in pairs:
            old = before.values[pairs[index]]
            passed, note = targets.judge(old, new)
            row.update({field.name: comparison.change(old, new, name) for name, field in changes.items()})
            row.update(before_id=before.ids[pairs[index]] or None, pairing="paired", passed=passed)
            row["distance"] = float(np.hypot(*plane.metres(after.points[index] - before.points[pairs[index]])))
            row["cmp_note"] = joined((note or "", *comparison.differences_in_setting(old, new)))
        else:
            row.update(
                pairing="after only", cmp_note=joined(("unpaired: no sounding before", targets.judge({}, new)[1] or ""))
            )
        yield row, after.feature(index)
    for index in sorted(set(range(len(before.ids))) - set(pairs.values())):
        name = before.ids[index] or None
        yield (
            {"cpt_id": name, "before_id": name, "pairing": "before only", "cmp_note": "unpaired: no sounding after"},
            before.feature(index),
        )


def _change_rows(before: _Side, after: _Side, pairs: dict[int, int], shared: list[str]) -> Iterator[tuple[Row, None]]:
    for index, other in sorted(pairs.items()):
        old, new = before.values[other], after.values[index]
        for name in shared:
            row = {"cpt_id": after.ids[index], "before_id": before.ids[other], "result": name}
            yield (
                {
                    **row,
                    "before": old[name.lower()],
                    "after": new[name.lower()],
                    "change": comparison.change(old, new, name),
                },
                None,
            )
