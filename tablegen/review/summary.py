"""A proof in sentences and as plain data."""

import json
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ..definitions.table import Table
from ..proof.findings import Block, Cell, Finding, Proof, Witness
from ..render.csv import as_csv, inert

#: How many ranges of arguments are named, and how many runs of numbers that were not placed.
_RANGES_SHOWN, _RUNS_SHOWN = 10, 4
FINDING_COLUMNS = (
    *("file", "part", "first_line", "last_line", "table", "verdict", "cells", "column", "at"),
    *("text", "expected", "suggestion", "confidence", "reason", "cause", "scan_text"),
)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def sentences(proof: Proof) -> list[str]:
    tallies: dict[str, Counter[str]] = {}
    for subject in proof.by_table:
        name = f"{count(len(proof.by_table), 'column')}, by differences" if proof.by_differences else subject.table.id
        tallies.setdefault(name, Counter()).update(proof.counts(subject))
    lines = [
        f"{name}: {count(tally.total(), 'cell')}: {', '.join(f'{n:,} {verdict}' for verdict, n in tally.items())}"
        for name, tally in tallies.items()
    ]
    if proof.by_differences:
        lines += _coverage_by_differences(proof)
    else:
        for witness in proof.witnesses:
            lines += [f"{witness.subject.table.id}: {sentence}" for sentence in (*_coverage(witness), *witness.notes)]
    for subject, cells in proof.by_table.items():
        if absent := {column.name for column in subject.columns} - {cell.field.name for cell in cells}:
            lines.append(f"{subject.table.id}: not in the file, and so not checked: {', '.join(sorted(absent))}")
    if causes := Counter(cell.cause for cell in proof.cells if cell.cause):
        lines.append(f"by the scan: {', '.join(f'{n:,} {cause}' for cause, n in sorted(causes.items()))}")
    return [*lines, *proof.notes, *_unchecked(proof), *(unread.message for unread in proof.document.unread)]


def _coverage(witness: Witness) -> Iterator[str]:
    """The ranges that were checked: once for all the functions that have the same."""
    table, by_ranges = witness.subject.table, dict[str, list[str]]()
    for column in (column.name for column in witness.subject.mains):
        if ranges := [_range(table, each.first, each.last) for each in witness.covered if each.column == column]:
            by_ranges.setdefault("; ".join(_shortened(ranges, "ranges")), []).append(column)
    copy = f" in copy {witness.covered[0].copy}" if witness.covered and witness.covered[0].copy > 1 else ""
    for ranges_in_words, columns in by_ranges.items():
        yield f"covered{copy}{' for ' + ', '.join(columns) if len(by_ranges) > 1 else ''}: {ranges_in_words}"


def _coverage_by_differences(proof: Proof) -> list[str]:
    """The same for printed columns. Their names are ours and they may have no labels, so their lines are given too."""
    by_ranges = dict[str, list[str]]()
    for witness in (witness for witness in proof.witnesses if witness.covered):
        table, lines = witness.subject.table, [cell.line for cell in witness.cells]
        ranges = "; ".join(_shortened([_range(table, each.first, each.last) for each in witness.covered], "ranges"))
        where = f"{table.arguments[0].name} {ranges} ({span(min(lines), max(lines))})"
        by_ranges.setdefault(where, []).append(witness.covered[0].column)
    groups = [f"covered for {', '.join(_shortened(names, 'columns'))}: {where}" for where, names in by_ranges.items()]
    return _shortened(groups, "groups of columns; --json lists them")


def _shortened(items: list[str], noun: str) -> list[str]:
    """A long list with a count in place of its middle."""
    if len(items) <= _RANGES_SHOWN:
        return items
    return [*items[: _RANGES_SHOWN - 2], f"{len(items) - _RANGES_SHOWN + 1} more {noun}", items[-1]]


def _range(table: Table, first: int, last: int) -> str:
    ends = zip(table.arguments, table.at(first), table.at(last), strict=True)
    return ", ".join(
        f"{argument.name.replace('_', ' ') + ' ' if len(table.arguments) > 1 else ''}{argument.describe(low)}"
        + (f" to {argument.describe(high)}" if high != low else "")
        for argument, low, high in ends
    )


def _unchecked(proof: Proof) -> Iterator[str]:
    for within in dict.fromkeys(sorted((run.within for run in proof.unplaced), key=lambda name: name is None)):
        own = [run for run in proof.unplaced if run.within == within]
        longest = sorted(sorted(own, key=lambda run: -len(run.pieces))[:_RUNS_SHOWN], key=lambda run: run.first_line)
        extents = ", ".join(dict.fromkeys(extent(run.first_line, run.last_line) for run in longest))
        where = f"{'most ' * (len(own) > _RUNS_SHOWN)}on line{'s' * (not extents.isdigit())} {extents}"
        total = count(sum(len(run.pieces) for run in own), "number")
        if within and proof.by_differences:
            yield f"NOT CHECKED: {total} in or beside columns of figures, {where}"
        elif within:
            yield f"NOT CHECKED: {total} among the rows or columns of {within}, {where}"
        else:
            yield f"not placed, and so not checked: {total} outside the tables, {where}"


def extent(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def span(first: int, last: int) -> str:
    return f"line{'s' * (first != last)} {extent(first, last)}"


def headline(finding: Finding) -> str:
    """A finding without its place and reason."""
    return _headline(finding) + (f" ({finding.cause})" if finding.cause else "")


def _headline(finding: Finding) -> str:
    if isinstance(finding, Block):
        return f"{finding.verdict}: {count(len(finding.cells), 'cell')}"
    if finding.suggestion and finding.text:
        return f"{finding.verdict}: {finding.text} → {finding.suggestion}"
    return f"{finding.verdict}: " + (f"{finding.text}, {expectation(finding)}" if finding.text else finding.expected)


def expectation(cell: Cell) -> str:
    """What should stand in a cell. A value that comes from its neighbours may be out in its last places."""
    return f"{'about' if cell.subject.is_estimated else 'recomputed'} {cell.expected}"


def json_pieces(proof: Proof) -> Iterator[str]:
    """One line of JSON, in pieces, so that a long transcription is never held twice."""
    yield f'{{"file": {json.dumps(proof.document.name)}, "cells": ['
    records, separator = (cell.record() for cell in proof.cells), ""
    while batch := list(islice(records, 2000)):
        yield separator + json.dumps(batch)[1:-1]
        separator = ", "
    rest = {
        "blocks": [block.record() for block in proof.blocks],
        "unplaced": [run.record() for run in proof.unplaced],
        "covered": [covered.record() for covered in proof.covered],
        "notes": proof.every_note(),
        "unread": [unread._asdict() for unread in proof.document.unread],
        "format": proof.document.format,
    }
    yield f"], {json.dumps(rest)[1:]}\n"


def findings_csv(proof: Proof) -> str:
    return as_csv(
        FINDING_COLUMNS, ([inert(record[key]) for key in FINDING_COLUMNS] for record in proof.finding_records())
    )
