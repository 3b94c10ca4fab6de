"""A region's words in rows and columns, by ruled places, coordinates or word order."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ...notation import figures
from ...notation.lexing import POINTS
from ..regions import Kind, Line, Piece, Region, Word, mostly_ruled
from .keyed import keyed
from .placing import Cells, in_columns, shape_of
from .recutting import recut, unwrapped, without_rules
from .stacks import unstacked
from .writing import Writing

#: A grid is as wide as its widest rows, if this share of them agree: a last panel may be short.
_FULL_ROWS = 0.25
#: Fewer numbers than this are evenly spaced by chance too often to be taken for the heads of columns.
_FEWEST_HEADS = 3
#: The share of a line of heads that must step evenly: the corner holds something else, and some are misread.
_EVEN_HEADS = 0.6
#: A space within a cell is no wider than this, in characters.
_NARROW = 1.5
#: Where each line is one cell, it has no more words than this.
_WORDS_TO_A_CELL = 4
#: Differences stand between the rows if this share of the rows has a shorter line under it.
_INTERLINED = 0.7
#: A head is a whole number, or degrees and minutes.
_HEAD = Writing((60,))
#: A dash that stands free after two others. After only one it may be a minus beside a blank cell.
_LAST_LEADER = re.compile(r"(?<=- - )- ")
#: A row of points between two numbers.
_LEADERS = re.compile(r"(?<= )\.(?: ?\.){2,}(?= )")


class Grid(NamedTuple):
    lines: list[Line]
    #: Each has a cell, or None, for each line.
    columns: list[Cells]
    #: The arguments over and under its columns.
    heads: list[Piece]
    feet: list[Piece]


def readings_of(region: Region) -> Iterator[list[Grid]]:
    """The ways in which the region may be cut into cells, the plainest first."""
    is_ruled, rows = mostly_ruled(region.lines), _rows(region)
    yield list(_grids(rows, in_columns))
    if paired := _interlined(rows):
        yield list(_grids(paired, in_columns))
    if not is_ruled and (spaced := [_spaced(row) for row in rows]) != rows and _width(spaced) > 1:
        yield list(_grids(spaced, in_columns))
    if not is_ruled and len({len(row) for row in rows}) > 1:
        yield list(_grids(rows, _recut))
    if rows and _width(rows) <= _WORDS_TO_A_CELL and (columns := unstacked([_whole(row) for row in rows])):
        lines = [next(cell.line for cell in row if cell) for row in zip(*columns, strict=True)]
        yield [Grid(lines, columns, [], [])]
    if not is_ruled and 2 * max(Counter(map(len, rows)).values(), default=0) < len(rows):
        yield [Grid(own, [*map(list, zip(*cells, strict=True))], [], []) for own, cells in keyed(region.lines)]


def turned(region: Region) -> Iterator[Grid]:
    """The tables that run across the page: each line of evenly stepped numbers, with the lines under it."""
    bands = list[list[list[Piece]]]()
    for row in _rows(region):
        if _step_evenly(row) and (not bands or _are_unlike(row, bands[-1][-1])):
            bands.append([[piece for piece in row if figures(piece.text)]])
        elif bands and len(row) - (width := len(bands[-1][0])) in (0, 1):  # A line may begin with its own label.
            bands[-1].append(row[-width:])
    yield from (Grid([cell.line for cell in band[0]], [[*row] for row in band], [], []) for band in bands if band[1:])


def _rows(region: Region) -> list[list[Piece]]:
    """The cells of each line, but for lines such as `M. S.` whose letters only look like figures."""
    is_ruled = mostly_ruled(region.lines)
    rows = (_ruled(line) if is_ruled and line.row.ruled else _words(line) for line in region.lines)
    return [row for row in rows if row and (len(row) == 1 or row[0].line.numbers)]


def _interlined(rows: list[list[Piece]]) -> list[list[Piece]]:
    """Where every other line is shorter, as differences set between the rows are, each such joined to the row above."""
    paired: list[list[Piece]] = []
    is_open = False
    for row in rows:
        if is_between := is_open and len(row) < len(paired[-1]):
            paired[-1] = [*paired[-1], *row]
        else:
            paired.append(row)
        is_open = not is_between
    return paired if len(rows) - len(paired) >= _INTERLINED * len(paired) else []


def _grids(rows: list[list[Piece]], cut: Callable[[list[list[Piece]], int], list[Cells]]) -> Iterator[Grid]:
    """One grid for each run of rows between lines of heads."""
    runs = [(key, list(run)) for key, run in groupby(range(len(rows)), lambda y: _is_heading(rows, y))]
    for index, (is_heading, run) in enumerate(runs):
        if not is_heading:
            heads = rows[run[0] - 1] if index else []
            feet = rows[run[-1] + 1] if index + 1 < len(runs) else []
            body = [rows[y] for y in run]
            width = _width(body)
            body = unwrapped(body[_is_caption(body, width) :], width)
            yield Grid([row[0].line for row in body], without_rules(cut(body, width)), heads, feet)


def _ruled(line: Line) -> list[Piece]:
    """The ruled cells. One that holds several columns is parted at their leaders."""
    leaders = [found.start() for found in _LEADERS.finditer(line.text)]
    cells = groupby(line.words, lambda word: (word.x, bisect_right(leaders, word.start)))
    return _pieces(line, [list(words) for _, words in cells])


def _words(line: Line) -> list[Piece]:
    words = [word for word in line.words if word.kind is Kind.NUMBER or _is_among_numbers(line, word.start)]
    return _pieces(line, [[word] for word in words])


def _pieces(line: Line, cells: list[list[Word]]) -> list[Piece]:
    kept = [words for words in cells if any(word.kind in (Kind.NUMBER, Kind.LOOKALIKE) for word in words)]
    return [line.piece(_start(line, words[0]), words[-1].end) for words in kept if words[0].kind is not Kind.PROSE]


def _start(line: Line, word: Word) -> int:
    """Where a word begins, past a dash that is the last of a row of leaders and no minus."""
    leader = None if line.row.ruled else _LAST_LEADER.match(line.text, word.start, word.end)
    return leader.end() if leader else word.start


def _whole(words: list[Piece]) -> Piece:
    return words[0].line.piece(words[0].start, words[-1].end)


def _spaced(words: list[Piece]) -> list[Piece]:
    """The words, with those made one cell that have only a narrow space between."""
    cells, boxes = [[words[0]]], [word.box() for word in words]
    for word, (left, right) in zip(words[1:], pairwise(boxes), strict=True):
        if left and right and right.left - left.right <= _NARROW * (right.right - right.left) / len(word.text):
            cells[-1].append(word)
        else:
            cells.append([word])
    return [_whole(cell) for cell in cells]


def _recut(rows: list[list[Piece]], width: int) -> list[Cells]:
    """The columns where many words are run together, so that the fullest rows show how many there are."""
    counts = Counter(len(row) for row in rows if all(piece.text != "1" for piece in row[1:]))
    width = max((n for n in counts if counts[n] > 1), default=width)
    return [list(column) for column in zip(*recut(rows, width), strict=True)]


def _is_among_numbers(line: Line, start: int) -> bool:
    index = line.word_at(start)
    return all(word.kind is not Kind.PROSE for word in line.words[max(index - 1, 0) : index + 2])


def head_of(text: str) -> int | None:
    return Writing().read(text) if text.isdecimal() else _HEAD.read(text)


def _step_evenly(row: list[Piece]) -> bool:
    numbers = [units for piece in row if (units := head_of(piece.text)) is not None]
    steps = Counter(b - a for a, b in pairwise(numbers) if a != b)
    return max(steps.values(), default=0) >= max(_FEWEST_HEADS - 1, len(row) * _EVEN_HEADS - 1)


def _is_heading(rows: Sequence[list[Piece]], y: int) -> bool:
    """Whether a row's numbers step evenly across, and are shaped unlike those of the rows beside it."""
    if not _step_evenly(rows[y]):
        return False
    beside = [rows[other] for other in (y - 2, y + 2) if 0 <= other < len(rows)]
    # The labels of several panels step evenly across too, but have entries between them.
    entries = {
        shape_of(piece) for piece in rows[y] if head_of(piece.text) is None and _marks(piece) and figures(piece.text)
    }
    if entries & {shape_of(piece) for other in beside for piece in other}:
        return False
    return bool(beside) and all(_are_unlike(rows[y], other) for other in beside)


def _are_unlike(heads: list[Piece], row: list[Piece]) -> bool:
    """Whether a row's cells are longer than the heads, or in other fields, or two or more to each."""
    if all(
        shape_of(own) == shape_of(other) and _marks(own) == _marks(other)
        for own, other in zip(heads, row, strict=False)
    ):
        return False
    pairs = zip(heads[::-1], row[::-1], strict=False)
    differing = sum(
        shape_of(b)[0] - shape_of(a)[0] > 1 or shape_of(a)[1] != shape_of(b)[1] or _marks(a) != _marks(b)
        for a, b in pairs
    )
    return 2 * differing >= min(len(heads), len(row)) or 2 * (len(heads) - 1) <= len(row)


def _marks(piece: Piece) -> set[str]:
    return set(piece.text) & set(POINTS)


def _is_caption(rows: list[list[Piece]], width: int) -> bool:
    """Whether the first line is no row: a number among words, as `33 Degrees`, or uneven heads with a blank corner."""
    if len(rows) < 2:
        return False
    own, below = rows[0][0], rows[1][0]
    if own.line.row.ruled and below.line.row.ruled and (own.x or 0) > (below.x or 0):
        return _are_unlike(rows[0], rows[1])
    is_among_words = own.line.has_prose
    return len(rows[0]) == 1 < width - 1 and is_among_words and shape_of(own) != shape_of(below)


def _width(rows: list[list[Piece]]) -> int:
    counts = Counter(map(len, rows))
    return max((n for n in counts if counts[n] >= _FULL_ROWS * len(rows)), default=counts.most_common(1)[0][0])
