"""`fit` from end to end: align the transcription, estimate, and align again with the estimates."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import ceil, log10
from pathlib import PurePath
from typing import Any

from .. import units
from ..compute import Values
from ..errors import TablegenError
from ..formula import Formula
from ..proof.check import check, subjects_of
from ..proof.fields import Entries
from ..proof.findings import Cell, Proof
from ..readers import Document
from ..table import Table
from .estimate import CONFIDENCE, Estimate, estimate, with_values
from .report import ColumnReport, column_reports
from .search import guesses


@dataclass
class Fitted:
    start: Table
    estimates: dict[str, Estimate]
    #: The entries that the estimates rest on.
    used: int
    proof: Proof

    @cached_property
    def reports(self) -> list[ColumnReport]:
        return column_reports(self.proof)

    @cached_property
    def agreement(self) -> dict[str, dict[str, int]]:
        """The same cells of the main columns, under the starting values and under the fitted ones."""
        (subject,), (before,) = self.proof.by_table, subjects_of([Values(self.start)])
        result = {}
        for moment, judge in (("before", before), ("after", subject)):
            tally: Counter[str] = Counter(cells=0, exact=0, within_one=0)
            for cell in self.proof.cells:
                if cell.piece and isinstance(cell.field, Entries) and cell.field.column.is_main:
                    error = judge.column(cell.field.name).error(cell.text, cell.point, cell.short)
                    tally.update(cells=1, exact=int(error == 0), within_one=int(error in (-1, 0, 1)))
            result[moment] = dict(tally)
        return result

    def record(self) -> dict[str, Any]:
        parameters = {
            name: {
                "value": found.value,
                "unit": self.start.parameter(name).unit,
                "low": found.low,
                "high": found.high,
                "determined": found.value is not None,
                "exact_range": found.exact,
                "start": units.as_number(self.start.parameter(name).value),
                "standing": "fitted",
            }
            for name, found in self.estimates.items()
        }
        return {
            "file": self.proof.document.name,
            "table": self.start.id,
            "parameters": parameters,
            "confidence": CONFIDENCE,
            "entries_used": self.used,
            "agreement": self.agreement,
            "habits": {report.name.split()[-1]: report.habits.record() for report in self.reports if report.habits},
        }

    def estimate_sentences(self) -> Iterator[str]:
        for name, found in self.estimates.items():
            if found.value is None or found.low is None or found.high is None:
                yield f"{name}: the data cannot determine it; it has too little effect, or the same effect as another"
                continue
            unit, width = self.start.parameter(name).unit, found.high - found.low
            value, low, high, *exact = (
                _spell(n, width, unit) for n in (found.value, found.low, found.high, *(found.exact or ()))
            )
            every = f"; every sound entry is reproduced from {exact[0]} to {exact[1]}" if exact else ""
            yield f"{name} = {value} ({CONFIDENCE:.0%} interval {low} to {high}{every})"

    def agreement_sentences(self) -> list[str]:
        return [
            f"{moment.capitalize()}: {tally['exact']:,} of {tally['cells']:,} entries exact, "
            f"{tally['within_one']:,} within one unit."
            for moment, tally in self.agreement.items()
        ]

    def html(self) -> str:
        from ..render.templating import fill

        return fill(
            "fit.html",
            table=self.start.id,
            file=PurePath(self.proof.document.name).name,
            estimates=list(self.estimate_sentences()),
            agreement=self.agreement_sentences(),
            reports=self.reports,
        )


def _spell(number: float, width: float, unit: str) -> str:
    """To as many places as an interval of this width deserves."""
    if unit in units.ARCSEC:
        width *= units.ARCSEC[unit] / units.ARCSEC[units.family(unit)[2]]
    places = min(max(0, ceil(-log10(width or 1)) + 1), 30)
    return (
        units.describe(Fraction(number), unit, places)
        if unit in units.ARCSEC
        else units.plain(Fraction(number), places)
    )


def _align(document: Document, table: Table) -> Proof:
    return check(document, subjects_of([Values(table)]))


def _telling(proof: Proof, names: Sequence[str]) -> list[Cell]:
    """The cells of the columns that the free parameters enter; all, if they enter none."""
    columns = {
        column.name
        for subject in proof.by_table
        for column in subject.table.columns
        if isinstance(column.rule, Formula) and subject.table.names_in(column.rule).intersection(names)
    }
    return [cell for cell in proof.cells if cell.field.name in columns or not columns]


def _agreeing(proof: Proof, names: Sequence[str]) -> tuple[int, int]:
    return sum(cell.verdict == "match" for cell in _telling(proof, names)), len(proof.cells)


def _is_convincing(proof: Proof, names: Sequence[str]) -> bool:
    cells = _telling(proof, names)
    return sum(cell.suspect for cell in cells) < 0.35 * len(cells)


def fit(document: Document, start: Table, own: Table, names: Sequence[str]) -> Fitted:
    """Free `names`, from their values in `start`. The table's `own` values serve only to find it in the document."""
    names = list(dict.fromkeys(names))
    if not names:
        raise TablegenError("fit needs at least one free parameter")
    proof = max(_alignments(document, start, own, names), key=lambda proof: _agreeing(proof, names))
    if not proof.cells:
        raise TablegenError(
            f"{document.name}: no table found: nothing in it follows {start.id}, for any value of {', '.join(names)} "
            "that was tried. Check the formula, or start nearer with --set"
        )
    found = next(iter(proof.by_table)).table
    # The descent begins at the user's values, and again at those that found the table if that ends better.
    origins = [start, start.setting({name: found.parameter(name).value for name in names})]
    observed = _observed(proof, names)
    solution = min(
        (estimate(origin, names, observed) for origin in origins[: 1 + (origins[1] != start)]), key=lambda s: s.misfit
    )
    for _ in range(3):
        table = with_values(start, names, solution.numbers)
        proof = _align(document, table)
        if not (again := _observed(proof, names)) or again == observed:
            break
        observed, solution = again, estimate(table, names, again)
    if not proof.cells:
        raise TablegenError(
            f"{document.name}: no value of {', '.join(names)} makes {start.id} agree; free other parameters"
        )
    return Fitted(start, dict(zip(names, solution.estimates, strict=True)), solution.used, proof)


def _alignments(document: Document, start: Table, own: Table, names: Sequence[str]) -> Iterator[Proof]:
    """With the starting values, the table's own, and then guesses, until one is convincing."""
    known = [start, start.setting({name: own.parameter(name).value for name in names}), own]
    distinct = {tuple(parameter.value for parameter in table.parameters): table for table in known}
    for table in chain(distinct.values(), guesses(document, start, names)):
        yield (proof := _align(document, table))
        if _is_convincing(proof, names):
            return


def _observed(proof: Proof, names: Sequence[str]) -> dict[str, dict[int, int]]:
    """Entries of the main columns. Slipped and invented ones are left out once the rest are in the majority."""
    trusted, observed = _is_convincing(proof, names), dict[str, dict[int, int]]()
    for cell in proof.cells:
        if (
            isinstance(cell.field, Entries)
            and cell.field.column.is_main
            and cell.error is not None
            and not (trusted and cell.block)
        ):
            observed.setdefault(cell.field.name, {})[cell.point] = (cell.field.entry(cell.point) or 0) + cell.error
    return observed
