"""`proof.html`: the transcription laid out with its verdicts, for an editor to work through."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import PurePath
from typing import Any, NamedTuple

from ..analysis.report import column_reports
from ..proof.findings import VERDICTS, Block, Cell, Proof
from ..proof.lines import Lines
from ..render.templating import fill
from . import summary
from .decisions import FORMAT, VERSION

#: Past this many cells, only the rows near findings are laid out.
_WHOLE, _CONTEXT = 20_000, 2
_WIDEST_GAP = 30


class Shown(NamedTuple):
    text: str = ""
    kind: str = ""
    #: Its index among the suspect cells.
    number: int | None = None
    note: str = ""
    span: int = 1


def proof_html(proof: Proof) -> str:
    members = [finding.cells if isinstance(finding, Block) else [finding] for finding in proof.findings]
    numbers = {cell: number for number, cell in enumerate(cell for cells in members for cell in cells)}
    name, abridged = PurePath(proof.document.name).name, len(proof.cells) > _WHOLE
    findings = [
        {
            "verdict": finding.verdict,
            "title": f"{summary.span(finding.line, max(cell.line for cell in cells)).capitalize()}, "
            + summary.headline(finding),
            "reason": finding.reason,
            "cells": [numbers[cell] for cell in cells],
        }
        for finding, cells in zip(proof.findings, members, strict=True)
    ]
    header = {"format": FORMAT, "version": VERSION, "file": name, "sha256": proof.document.digest}
    return fill(
        "proof.html",
        name=name,
        summary=summary.sentences(proof) or ["No table was found."],
        editable=proof.document.editable,
        verdicts=VERDICTS,
        present=[verdict for verdict in VERDICTS if any(finding.verdict == verdict for finding in proof.findings)],
        reports=column_reports(proof),
        abridged=abridged,
        sections=list(_sections(proof, numbers, abridged)),
        unplaced=[
            f"{summary.span(run.first_line, run.last_line).capitalize()}: {summary.count(len(run.tokens), 'number')}: "
            + " ".join(token.text for token in run.tokens[:12])
            + " …" * (len(run.tokens) > 12)
            for run in proof.unplaced[:500]
        ],
        data={"header": header, "findings": findings, "cells": [_place(cell) for cell in numbers]},
    )


def _place(cell: Cell) -> dict[str, Any]:
    """A cell as a decision records it."""
    tokens = cell.lines.tokens(cell.piece) if cell.piece else []
    return {
        "table": cell.subject.table.id,
        "column": cell.field.name,
        "at": cell.subject.table.describe(cell.point),
        "part": cell.part,
        "line": cell.line,
        "place": cell.token.place,
        "start": min((token.start for token in tokens), default=-1),
        "end": max((token.end for token in tokens), default=-1),
        "text": cell.text,
        "suggestion": cell.suggestion or cell.expected,
    }


def _sections(proof: Proof, numbers: dict[Cell, int], abridged: bool) -> Iterator[dict[str, Any]]:
    for subject, cells in proof.by_table.items():
        views: dict[Lines, dict[int, list[Cell]]] = {}
        for cell in cells:
            views.setdefault(cell.lines, {}).setdefault(cell.y, []).append(cell)
        for lines, by_row in views.items():
            ys: Sequence[int] = range(min(by_row), max(by_row) + 1)
            if abridged:
                faulty = {y for y, row in by_row.items() if any(cell.suspect for cell in row)}
                ys = sorted({y + near for y in faulty for near in range(-_CONTEXT, _CONTEXT + 1)} & by_row.keys())
            for heading, run in groupby(ys, lambda y: lines.headings[y] and y not in by_row):  # noqa: B023
                page = list(run)
                if not heading and any(y in by_row for y in page):
                    rows = [(lines.line(y), _row(lines, y, by_row.get(y, []), numbers)) for y in page]
                    part = f"{lines.rows[page[0]].part}, ".lstrip(", ")
                    yield {
                        "title": f"{subject.table.id}, {part}{summary.span(rows[0][0], rows[-1][0])}",
                        "rows": rows,
                    }


def _row(lines: Lines, y: int, cells: list[Cell], numbers: dict[Cell, int]) -> list[Shown]:
    """The row's tokens in their places, with absent entries where they belong."""
    tokens, ruled, _ = lines.rows[y]
    starts = {cell.piece.first: cell for cell in cells if cell.piece}
    #: For the index of each token, the absent entries that come before it.
    absent: dict[int, list[Cell]] = {}
    after = 0
    for cell in cells:
        if cell.piece:
            after = cell.piece.last
        elif len(waiting := absent.setdefault(after or 1, [])) < _WIDEST_GAP:
            waiting.append(cell)
    shown: list[Shown] = []
    index, place = 0, 0
    while index <= len(tokens):
        for cell in absent.get(index, ()):
            shown.append(Shown("", "v-missing", numbers.get(cell), f"missing: {cell.expected}"))
            place += 1
        if index == len(tokens):
            break
        shown += [Shown()] * min(tokens[index].place - place, _WIDEST_GAP) if ruled else []
        width = 1
        if (found := starts.get(index)) and found.piece:
            width = found.piece.last - index
            note = "" if found.verdict == "match" else f"{found.verdict}: recomputed {found.expected}"
            shown.append(Shown(found.text, f"v-{found.verdict}", numbers.get(found), note, width if ruled else 1))
        else:
            shown.append(Shown(tokens[index].text[:40], "label" if lines.taken[y][index] else "loose"))
        index, place = index + width, tokens[index].place + width
    return shown
