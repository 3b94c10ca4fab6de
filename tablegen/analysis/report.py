"""For each column of a proof: its residuals as a plot, and its computer's habits."""

from typing import Any, NamedTuple

from ..compute import FULLER
from ..proof.fields import Entries, Subject
from ..proof.findings import Cell, Proof
from .habits import Habits, study

_LEFT, _WIDTH, _MIDDLE, _HALF_HEIGHT = 46, 660, 116, 90
_DOTS = 4000


class ColumnReport(NamedTuple):
    name: str
    plot: dict[str, Any]
    habits: Habits | None

    @property
    def sentences(self) -> list[str]:
        return self.habits.sentences() if self.habits else []


def column_reports(proof: Proof) -> list[ColumnReport]:
    reports = []
    for subject, cells in proof.by_table.items():
        for column in subject.columns:
            own = [cell for cell in cells if cell.field is column and cell.error is not None]
            if own and column.column.is_main:
                reports.append(_report(subject, column, own, proof.by_differences))
    return reports


def _report(subject: Subject, column: Entries, cells: list[Cell], by_differences: bool) -> ColumnReport:
    scale, fuller = 10**FULLER, subject.values.entries(column.name, FULLER)
    exact = {cell.point: fuller[cell.point] or 0 for cell in cells}
    printed = [(column.entry(cell.point) or 0) + (cell.error or 0) for cell in cells]
    sound = [(cell.point, units) for cell, units in zip(cells, printed, strict=True) if not cell.suspect]
    residuals = [(units * scale - exact[cell.point]) / scale for cell, units in zip(cells, printed, strict=True)]
    habits = study(sound, exact, scale, subject.table.stride(0)) if sound and not by_differences else None
    return ColumnReport(f"{subject.table.id} {column.name}", _plot(subject, cells, residuals), habits)


def _plot(subject: Subject, cells: list[Cell], residuals: list[float]) -> dict[str, Any]:
    first, last = min(cell.point for cell in cells), max(cell.point for cell in cells)
    reach = int(max((abs(r) for cell, r in zip(cells, residuals, strict=True) if not cell.suspect), default=1)) + 2

    def y(residual: float) -> float:
        return round(_MIDDLE - _HALF_HEIGHT * max(-1, min(1, residual / reach)), 1)

    marks: dict[bool, list[str]] = {False: [], True: []}
    for cell, residual in zip(cells, residuals, strict=True):
        x = _LEFT + _WIDTH * (cell.point - first) / max(last - first, 1)
        marks[cell.suspect].append(f"M{x:.1f} {y(residual)}" + ("m-3-3l6 6m0-6l-6 6" if cell.suspect else "h0"))
    dots, crosses = ("".join(found[:: len(found) // _DOTS + 1]) for found in marks.values())
    levels = sorted({0, *range(-reach, reach + 1, reach // 5 + 1)})
    return {
        "title": "Transcribed less true, in the last place. Band: correct rounding. Crosses: suspects, clipped.",
        "band": (y(0.5), round(y(-0.5) - y(0.5), 1)),
        "levels": [(y(level), f"{level:+}" if level else "0") for level in levels],
        "ends": [
            (_LEFT, subject.table.describe(first), "start"),
            (_LEFT + _WIDTH, subject.table.describe(last), "end"),
        ],
        "dots": dots,
        "crosses": crosses,
    }
