"""Cutting a document into regions: runs of lines of figures, between headings, prose and pages."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...readers import Document
from .lines import Kind, Line, lines_of
from .reflowing import reflowed

#: A line that begins with a number is a row if it has no more words than this, as in `57 illegible`.
_WORDS_AFTER_A_LABEL = 2
#: How many lines above a region may hold its title and the heads of its columns.
_HEAD_LINES = 12


class Region(NamedTuple):
    lines: tuple[Line, ...]
    #: The lines just above it, the nearest last.
    above: tuple[Line, ...]


def holds_figures(line: Line) -> bool:
    """Whether a line may be a row of a table. Prose may stand beside the figures, as it does in two columns."""
    kinds = [word.kind for word in line.words if word.kind is not Kind.MARK]
    if Kind.NUMBER not in kinds:
        return False
    prose = kinds.count(Kind.PROSE)
    if not prose or (kinds[0] is Kind.NUMBER and (line.row.ruled or prose <= _WORDS_AFTER_A_LABEL)):
        return True
    if line.row.ruled:
        return kinds.count(Kind.NUMBER) > 1
    return any(a is b is Kind.NUMBER for a, b in pairwise(kinds))


def figure_regions(document: Document) -> list[Region]:
    """The regions of a document, once any rows that it has lost are restored."""
    return list(regions_of(lines_of(reflowed(document).rows)))


def regions_of(lines: Sequence[Line]) -> Iterator[Region]:
    run: list[Line] = []
    for line in lines:
        is_row = holds_figures(line)
        is_heading = not is_row and line.has_prose
        if run and (is_heading or line.row.part != run[-1].row.part):
            yield _region(run, lines)
            run = []
        if is_row or (run and any(word.kind is Kind.LOOKALIKE for word in line.words)):
            run.append(line)
    if run:
        yield _region(run, lines)


def _region(run: list[Line], lines: Sequence[Line]) -> Region:
    return Region(tuple(run), tuple(lines[max(0, run[0].y - _HEAD_LINES) : run[0].y]))
