"""Columns of figures read without a definition, each in the notation that most of its entries have."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ..notation import Decimal, Form, Notation, Sexagesimal, figures, split_decimal
from .lines import Lines, Piece, is_number

SHORTEST = 7


@dataclass
class Series:
    place: int
    notation: Notation
    quantum: Fraction
    pieces: list[Piece]
    #: None where a piece cannot be read.
    units: list[int | None]
    #: Whether leading figures were left out, and have been supplied.
    short: bool
    #: The labels beside it, if there are any that can be trusted; and else each entry's row, from 1.
    arguments: list[Fraction]
    labelled: bool = False


def find_series(lines: Lines) -> list[Series]:
    """Every column of entries. One that another continues, in the next panel or on the next page, takes it in."""
    found: list[Series] = []
    for block in lines.blocks():
        labels: dict[int, Fraction] = {}
        label_pieces: list[Piece] = []
        kind = None  # Entries may go by even steps too, but a page writes all its labels alike.
        for series in _columns(lines, block):
            if (
                series.notation in (kind or series.notation, Decimal(0))
                and (arguments := _as_labels(series)) is not None
            ):
                labels, label_pieces, kind = arguments, series.pieces, kind or series.notation
                continue
            if series.pieces and all(piece.y in labels for piece in series.pieces):
                series.arguments, series.labelled = [labels[piece.y] for piece in series.pieces], True
                for piece in label_pieces:
                    lines.take(piece)
            if not any(_joined(earlier, series) for earlier in found[-12:]):
                found.append(series)
    return found


def _columns(lines: Lines, block: Sequence[int]) -> Iterator[Series]:
    usual = Counter(len(lines.rows[y].tokens) for y in block).most_common(1)[0][0]
    # Rows with words in them are headings, unless most rows have some.
    plain = [y for y in block if not lines.worded[y] and is_number(lines.rows[y].tokens[0].text)]
    columns: dict[int, list[tuple[int, Piece]]] = {}
    for row, y in enumerate(plain if 2 * len(plain) > len(block) else block, 1):
        for piece in lines.pieces(y, 1) if lines.rows[y].ruled or len(lines.rows[y].tokens) == usual else ():
            columns.setdefault(lines.place(piece), []).append((row, piece))
    for place, column in sorted(columns.items()):
        for end in (0, -1):
            while column and not is_number(column[end][1].text):
                column.pop(end)
        pieces = [piece for _, piece in column]
        if len(pieces) >= SHORTEST:
            notation, quantum = _notation(pieces)
            units, short = _read(notation, pieces)
            if 3 * units.count(None) < len(units):
                yield Series(place, notation, quantum, pieces, units, short, [Fraction(row) for row, _ in column])


def _notation(pieces: Sequence[Piece]) -> tuple[Notation, Fraction]:
    shapes: Counter[tuple[int, int]] = Counter()  # The fields of sixty, and the decimal places.
    for found in filter(None, (figures(piece.text) for piece in pieces)):
        parts, pointed = split_decimal(found), bool(found.gaps) and found.gaps[-1][-1] in ".,·"
        if parts and not (len(found.groups) == 2 and found.gaps[0].endswith(" ") and len(found.groups[1]) < 3):
            shapes[1, len(parts[1] or "")] += 1
        elif all(len(group) < 3 for group in found.groups[1 : -1 if pointed else None]):
            shapes[len(found.groups) - pointed, len(found.groups[-1]) * pointed] += 1
    # The fullest shape that is not a rarity: the others have lost zeros or leading figures.
    fields, places = max((shape for shape, n in shapes.items() if 8 * n > len(pieces)), default=(1, 0))
    if (fields, places) == (1, 0) and (first := next(iter(shapes), (1, 0)))[1] >= max(
        len(p.text) for p in pieces[-3:]
    ) > 2:
        fields, places = first  # Only the first entry has its leading figures.
    if fields > 1:
        return Sexagesimal(("",) * fields, places), Fraction(1, 60 ** (fields - 1) * 10**places)
    return Decimal(places), Fraction(1, 10**places)


def _read(notation: Notation, pieces: Sequence[Piece]) -> tuple[list[int | None], bool]:
    """Each entry is read as near as it can be to the one before, which supplies any leading figures."""
    readings = [
        [reading for reading in notation.read(piece.text) if reading.form is not Form.SURPLUS] for piece in pieces
    ]
    short = 4 * sum(
        any(reading.form is Form.SHORT for reading in own) and own[0].form is not Form.FULL for own in readings
    ) > len(pieces)
    short |= isinstance(notation, Sexagesimal) and 4 * sum(len(own) > 1 for own in readings) > len(pieces)
    units: list[int | None] = []
    before = None
    for own in readings:
        options = [
            r.units if before is None else before + r.minus(before) for r in own if short or r.form is not Form.SHORT
        ]
        units.append(min(options, key=lambda option: abs(option - (before or 0))) if options else None)
        before = before if units[-1] is None else units[-1]
    return units, short


def _as_labels(series: Series) -> dict[int, Fraction] | None:
    """For each row its argument, if the column goes by even steps. A label that breaks a run of them is put right."""
    units = list(series.units)
    steps = [None if a is None or b is None else b - a for a, b in pairwise(units)]
    if sum(bool(a) and a == b for a, b in pairwise(steps)) < 0.7 * (len(steps) - 1):
        return None
    for i in range(1, len(units) - 1):
        before, after, usual = units[i - 1], units[i + 1], steps[i - 2] if i > 1 else steps[i + 1]
        if before is not None and after is not None and usual and after - before == 2 * usual:
            units[i] = before + usual
    known = [unit for unit in units if unit is not None]
    if len(known) < len(units) or len({b > a for a, b in pairwise(known)}) > 1 or len(set(known)) < len(known):
        return {}
    return {piece.y: unit * series.quantum for piece, unit in zip(series.pieces, known, strict=True)}


def _joined(first: Series, second: Series) -> bool:
    """Add `second` to `first` if its labels and its entries both run on from it."""
    ends = [*first.units[-3:], *second.units[:3]]
    if not (first.labelled and second.labelled) or first.notation != second.notation or None in ends:
        return False
    step, gap = first.arguments[-1] - first.arguments[-2], second.arguments[0] - first.arguments[-1]
    a, _, b, c, _, d = (end or 0 for end in ends)
    if not 0 < gap / step <= 3 or abs(c - b) > 3 * max(abs(b - a), abs(d - c), 1):
        return False
    first.pieces += second.pieces
    first.units += second.units
    first.arguments += second.arguments
    return True
