"""What proofreading finds: cells with their verdicts, blocks of cells with one cause, and the whole proof of a file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from ..readers import Document, Token
from ..units import as_number
from .fields import Entries, Labels, Subject
from .lines import Lines, Piece

Verdict = Literal["match", "last-place", "misread", "garbled", "displaced", "spurious", "missing"]
VERDICTS: tuple[Verdict, ...] = ("match", "last-place", "misread", "garbled", "displaced", "spurious", "missing")
SOUND = VERDICTS[:2]


@dataclass(slots=True, eq=False)
class Cell:
    """An entry, or a label. Labels are reported only when they are at fault."""

    subject: Subject
    field: Entries | Labels
    point: int
    lines: Lines
    #: The row of `lines` in which it stands, or should.
    y: int
    piece: Piece | None
    #: As in its `Slot`.
    short: int = 0
    #: Transcribed less recomputed, in units of the last place; None if the text is no entry.
    error: int | None = None
    verdict: Verdict = "match"
    reason: str = ""
    #: What the book most likely printed, in the transcription's own punctuation.
    suggestion: str = ""
    #: Orders the findings, from 0 to 1. It is not a calibrated probability.
    confidence: float = 0
    block: "Block | None" = None

    @property
    def suspect(self) -> bool:
        return self.verdict not in SOUND

    @property
    def text(self) -> str:
        return self.piece.text if self.piece else ""

    @property
    def token(self) -> Token:
        return self.lines.rows[self.y].tokens[self.piece.first if self.piece else 0]

    @property
    def line(self) -> int:
        return self.token.line

    @property
    def part(self) -> str:
        return self.lines.rows[self.y].part

    @property
    def expected(self) -> str:
        if isinstance(self.field, Labels):
            return self.suggestion
        return self.subject.values.spell(self.field.column, self.point)

    def record(self) -> dict[str, Any]:
        table = self.subject.table
        arguments = {
            argument.key: argument.ticks[i] if argument.denominator == 1 else as_number(argument[i])
            for argument, i in zip(table.arguments, table.indices(self.point), strict=True)
        }
        return {
            "table": table.id,
            "column": self.field.name,
            "arguments": arguments,
            "line": self.line,
            "text": self.text,
            "expected": self.expected,
            "verdict": self.verdict,
            "reason": self.reason,
            **({"suggestion": self.suggestion, "confidence": self.confidence} if self.suspect else {}),
            **({"part": self.part} if self.part else {}),
        }


@dataclass(eq=False)
class Block:
    verdict: Verdict
    reason: str
    cells: list[Cell]
    confidence: float = 0.9

    @property
    def subject(self) -> Subject:
        return self.cells[0].subject

    @property
    def line(self) -> int:
        return min(cell.line for cell in self.cells)

    @property
    def last_line(self) -> int:
        return max(cell.line for cell in self.cells)

    @property
    def part(self) -> str:
        return self.cells[0].part

    def record(self) -> dict[str, Any]:
        return {
            "table": self.subject.table.id,
            "verdict": self.verdict,
            "first_line": self.line,
            "last_line": self.last_line,
            "reason": self.reason,
            "cells": len(self.cells),
            "confidence": self.confidence,
            **({"part": self.part} if self.part else {}),
        }


Finding = Cell | Block


@dataclass
class Unplaced:
    """Figures that belong to no cell, in a run of lines."""

    first_line: int
    last_line: int
    tokens: list[Token]

    def record(self) -> dict[str, Any]:
        return {"first_line": self.first_line, "last_line": self.last_line, "tokens": len(self.tokens)}


@dataclass
class Proof:
    document: Document
    cells: list[Cell]
    blocks: list[Block]
    unplaced: Sequence[Unplaced] = ()
    #: For each table and column that states no tolerance, the one that the file's own last places suggest.
    tolerances: dict[tuple[str, str], int] = field(default_factory=dict)
    #: Whether the entries were checked by their differences alone, with no formula.
    by_differences: bool = False

    @cached_property
    def by_table(self) -> dict[Subject, list[Cell]]:
        found: dict[Subject, list[Cell]] = {}
        for cell in self.cells:
            found.setdefault(cell.subject, []).append(cell)
        return found

    @cached_property
    def findings(self) -> list[Finding]:
        """Each block, and each suspect cell that is in none; the surest first."""
        singles = [cell for cell in self.cells if cell.suspect and not cell.block]
        return sorted([*self.blocks, *singles], key=lambda finding: (-finding.confidence, finding.line))

    def counts(self, subject: Subject) -> dict[str, int]:
        counted = Counter(cell.verdict for cell in self.by_table[subject])
        return {verdict: counted[verdict] for verdict in VERDICTS if counted[verdict]}

    def finding_records(self) -> Iterator[dict[str, Any]]:
        for finding in self.findings:
            record = finding.record()
            yield {
                "file": self.document.name,
                "part": finding.part,
                "first_line": finding.line,
                "last_line": record.get("last_line", finding.line),
                "table": record["table"],
                "verdict": finding.verdict,
                "cells": record.get("cells", 1),
                "column": record.get("column", ""),
                "at": finding.subject.table.describe(finding.point) if isinstance(finding, Cell) else "",
                **{key: record.get(key, "") for key in ("text", "expected", "suggestion", "confidence", "reason")},
            }
