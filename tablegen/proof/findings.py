"""What proofreading finds: cells with their verdicts, blocks of cells with one cause, and the whole proof of a file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..definitions.table import Table
from ..definitions.units import as_number
from ..readers import Document, Token
from .align import Alignment
from .fields import Entries, Labels, Subject
from .regions import Line, Piece

Verdict = Literal["match", "last-place", "misread", "garbled", "displaced", "spurious", "missing"]
VERDICTS: tuple[Verdict, ...] = ("match", "last-place", "misread", "garbled", "displaced", "spurious", "missing")
SOUND = VERDICTS[:2]


Cause = Literal["misprint", "misreading", "unsure"]


class ImageBox(NamedTuple):
    """In pixels of an image as it was given. Its pages are counted from 1."""

    file: str
    page: int
    left: int
    top: int
    right: int
    bottom: int


def arguments_at(table: Table, point: int) -> dict[str, int | float]:
    return {
        argument.key: argument.ticks[i] if argument.denominator == 1 else as_number(argument[i])
        for argument, i in zip(table.arguments, table.indices(point), strict=True)
    }


@dataclass(slots=True, eq=False)
class Cell:
    """An entry, or a label. Labels are reported only when they are at fault."""

    subject: Subject
    field: Entries | Labels
    point: int
    #: The line in which it stands, or should.
    row: Line
    piece: Piece | None
    #: Transcribed less recomputed, in units of the last place; None if the text is no entry.
    error: int | None = None
    verdict: Verdict = "match"
    reason: str = ""
    #: What the book most likely printed, in the transcription's own punctuation; empty if the text bears nothing out.
    suggestion: str = ""
    #: How the suggestion became the text, in words that like faults share: "`I` for 1".
    slip: str = ""
    #: Orders the findings, from 0 to 1. It is not a calibrated probability.
    confidence: float = 0
    block: "Block | None" = None
    #: With a scan: where the cell is, what the page prints there, and whose fault a suspect is.
    box: ImageBox | None = None
    scan_text: str | None = None
    cause: Cause | None = None

    @property
    def suspect(self) -> bool:
        return self.verdict not in SOUND

    @property
    def text(self) -> str:
        return self.piece.text if self.piece else ""

    @property
    def tokens(self) -> list[Token]:
        return self.piece.tokens() if self.piece else []

    @property
    def line(self) -> int:
        tokens = self.row.row.tokens
        return self.tokens[0].line if self.piece and tokens[0].line != tokens[-1].line else tokens[0].line

    @property
    def part(self) -> str:
        return self.row.row.part

    @property
    def expected(self) -> str:
        if isinstance(self.field, Labels):
            return self.suggestion
        return self.subject.values.spell(self.field.column, self.point)

    def record(self) -> dict[str, Any]:
        return {
            "table": self.subject.table.id,
            "column": self.field.name,
            "arguments": arguments_at(self.subject.table, self.point),
            "line": self.line,
            "text": self.text,
            "expected": self.expected,
            "verdict": self.verdict,
            "reason": self.reason,
            **({"suggestion": self.suggestion, "confidence": self.confidence} if self.suspect else {}),
            **({"part": self.part} if self.part else {}),
            **({"box": box._asdict()} if (box := self.box or self._own_box()) else {}),
            **({"scan_text": self.scan_text} if self.scan_text is not None else {}),
            **({"cause": self.cause} if self.cause else {}),
        }

    def _own_box(self) -> ImageBox | None:
        """The box that the transcription gives, if that is in pixels."""
        page = self.row.row.tokens[0].page
        box = self.piece.box() if self.piece and page and page.unit == "pixel" else None
        return ImageBox(page.image, page.number, *map(round, box)) if page and box else None


@dataclass(eq=False)
class Block:
    verdict: Verdict
    reason: str
    cells: list[Cell]
    confidence: float = 0.9
    #: Whether its cells are sound as they are, and are suspect only for where they stand.
    is_only_misplaced: bool = False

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

    @property
    def cause(self) -> Cause | None:
        """That of all its cells."""
        causes = {cell.cause for cell in self.cells}
        return causes.pop() if len(causes) == 1 else "unsure"

    def record(self) -> dict[str, Any]:
        return {
            **({"cause": self.cause} if self.cause else {}),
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


class Unplaced(NamedTuple):
    """Numbers that belong to no cell, in a run of lines."""

    pieces: Sequence[Piece]
    #: The id of the table among whose rows or columns they lie.
    within: str | None

    @property
    def first_line(self) -> int:
        return self.pieces[0].tokens()[0].line

    @property
    def last_line(self) -> int:
        return self.pieces[-1].tokens()[0].line

    def record(self) -> dict[str, Any]:
        lines = {"first_line": self.first_line, "last_line": self.last_line}
        return {**lines, "tokens": len(self.pieces), "within": self.within}


class Covered(NamedTuple):
    """A range of arguments in which a column was checked: from the point `first` to the point `last`."""

    subject: Subject
    column: str
    #: Which copy of the table it is in, from 1.
    copy: int
    first: int
    last: int
    cells: int

    def record(self) -> dict[str, Any]:
        table = self.subject.table
        ends = {"first": arguments_at(table, self.first), "last": arguments_at(table, self.last)}
        return {"table": table.id, "column": self.column, "copy": self.copy, **ends, "cells": self.cells}


class Witness(NamedTuple):
    """One copy of a table in a document, judged by itself."""

    subject: Subject
    cells: Sequence[Cell]
    blocks: Sequence[Block]
    #: What was learned of its computer and its transcriber, in sentences.
    notes: Sequence[str] = ()
    covered: Sequence[Covered] = ()


@dataclass(frozen=True)
class Proof:
    document: Document
    lines: Sequence[Line]
    witnesses: Sequence[Witness]
    unplaced: Sequence[Unplaced] = ()
    #: What was learned of the file as a whole, in sentences.
    notes: Sequence[str] = ()
    #: Whether the entries were checked by their differences alone, with no formula.
    by_differences: bool = False
    alignments: Sequence[Alignment] = ()

    @cached_property
    def cells(self) -> list[Cell]:
        return [cell for witness in self.witnesses for cell in witness.cells]

    @cached_property
    def blocks(self) -> list[Block]:
        return [block for witness in self.witnesses for block in witness.blocks]

    @cached_property
    def covered(self) -> list[Covered]:
        return [covered for witness in self.witnesses for covered in witness.covered]

    @cached_property
    def by_table(self) -> dict[Subject, list[Cell]]:
        found: dict[Subject, list[Cell]] = {}
        for witness in self.witnesses:
            found.setdefault(witness.subject, []).extend(witness.cells)
        return found

    @cached_property
    def findings(self) -> list[Finding]:
        """Each block, and each suspect cell that is in none; the surest first."""
        singles = [cell for cell in self.cells if cell.suspect and not cell.block]
        return sorted([*self.blocks, *singles], key=lambda finding: (-finding.confidence, finding.line))

    @property
    def is_clean(self) -> bool:
        """Whether nothing is suspect, and nothing in or around a table went unchecked."""
        return not (self.findings or self.document.unread or any(run.within for run in self.unplaced))

    def counts(self, subject: Subject) -> dict[str, int]:
        counted = Counter(cell.verdict for cell in self.by_table[subject])
        return {verdict: counted[verdict] for verdict in VERDICTS if counted[verdict]}

    def every_note(self) -> list[str]:
        return [*(note for witness in self.witnesses for note in witness.notes), *self.notes]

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
                **{key: record.get(key, "") for key in ("cause", "scan_text")},
            }
