"""Following a panel up and down the document, through the rows that can be read at sight."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from .fields import Entries, Labels, label_keys
from .lines import Piece
from .panel import Panel, Placed, Slot
from .template import SLIP

#: Rows of the document that may pass without a firm one; fewer after a heading.
_PATIENCE, _PATIENCE_AFTER_HEADING = 45, 8
#: The most rows that a transcription is taken to have dropped at once; and on the word of a label alone.
_LEAP, _STRIDE = 60, 12


class Waypoint(NamedTuple):
    row: Placed
    #: Its entries agree well enough to fix its number.
    firm: bool
    #: Each piece is surely in its slot.
    clean: bool
    score: float


def read_row(panel: Panel, y: int, place: int, number: int) -> Waypoint | None:
    """The document's row `y`, from `place` on, as row `number` of the panel."""
    lines, ruled = panel.lines, panel.lines.rows[y].ruled
    pieces: list[Piece | None] = []
    agreements: list[float] = []
    for position, slot in enumerate(panel.slots):
        place += slot.gap
        point, index = slot.offset + panel.stride * number, lines.index(y, place)
        piece, agreement = None, 0.0
        if index is not None and slot.field.has(point):
            piece = lines.piece(y, index, slot.width)
            agreement = slot.field.agreement(piece.text, point, slot.short) if piece else 0
            if slot.field.words > 1 and (not agreement or (slot.is_label and not ruled)):
                piece, agreement = _best_width(panel, position, y, index, number)
        pieces.append(None if piece and not agreement and slot.field.heads(piece.text, point) else piece)
        agreements.append(agreement)
        if piece:
            place += piece.last - piece.first
        elif ruled or (index is not None and not any(map(str.isdigit, lines.rows[y].tokens[index].text))):
            place += slot.width if ruled else 1
    if not any(pieces):
        return None
    row = Placed(number, pieces, agreements, y)
    if all(agreements):
        return Waypoint(row, True, True, _score(panel, row))
    return _assess(panel, row, ruled)


def _score(panel: Panel, row: Placed) -> float:
    return sum([slot.weight * agreement for slot, agreement in zip(panel.slots, row.agreements, strict=True)])


def _best_width(panel: Panel, position: int, y: int, index: int, number: int) -> tuple[Piece | None, float]:
    """Of the widths that a slot may have, the one that agrees and lets the next slot agree."""
    lines, slot = panel.lines, panel.slots[position]
    best: tuple[tuple[float, ...], Piece | None, float] = ((-1,), None, 0)
    for width in range(1, slot.field.words + 1):
        if not (piece := lines.piece(y, index, width)):
            break
        agreement, onward = panel.agreement(slot, piece, number), False
        if position + 1 < len(panel.slots):
            following = panel.slots[position + 1]
            start = lines.index(y, lines.place(piece) + width + following.gap)
            onward = start is not None and any(
                panel.agreement(following, lines.piece(y, start, wide), number) for wide in {1, following.width}
            )
        shaped = slot.field.shaped(piece.text, panel.point(slot, number), slot.short)
        usual = width == slot.width
        if slot.is_label and width < slot.width and not (onward or slot.short):
            agreement = 0
        if agreement or usual or not lines.rows[y].ruled:
            rank = (bool(agreement) + onward, agreement, shaped and usual, shaped and not slot.is_label, usual, -width)
            best = max(best, (rank, piece, agreement), key=lambda option: option[0])
    return best[1], best[2]


def _assess(panel: Panel, row: Placed, ruled: bool) -> Waypoint:
    agreeing, expected, labelled = panel.agreeing(row), panel.expected(row.number), panel.label_agrees(row)
    main = any(slot.is_main for slot in agreeing)
    if labelled and len(agreeing) > 1:  # A row of which only a part was transcribed.
        expected = min(expected, sum(map(bool, row.pieces)) - 1)
    firm = bool(agreeing) and len(agreeing) >= 0.4 * expected and (main or labelled)
    wanted = [
        (piece, good)
        for slot, piece, good in zip(panel.slots, row.pieces, row.agreements, strict=True)
        if slot.field.has(panel.point(slot, row.number))
    ]
    bad = [not good for _, good in wanted]
    whole = all(piece for piece, _ in wanted)
    if ruled:
        clean = whole and (not bad[-1] or panel.shaped(row) or sum(bad) == 1 or _in_place(panel, row))
    else:
        clean = whole and not bad[-1] and (sum(bad) <= 1 or panel.shaped(row)) and not bad[0]
    return Waypoint(row, firm, clean, _score(panel, row))


def _in_place(panel: Panel, row: Placed) -> bool:
    """Whether a ruled row has its label, and as many cells as the rows on both sides of it."""
    counts = {len(taken) for taken in panel.lines.taken[max(0, row.y - 1) : row.y + 2]}
    return len(counts) == 1 and panel.label_agrees(row)


def _proposals(panel: Panel, y: int, number: int, step: int) -> list[tuple[int, int]]:
    """Row numbers and starting places that the row's own figures suggest."""
    lines, ruled, first = panel.lines, panel.lines.rows[y].ruled, panel.slots[0].place
    mains: dict[Entries, list[Slot]] = {}
    for slot in panel.slots:
        if isinstance(slot.field, Entries) and slot.field.column.is_main:
            mains.setdefault(slot.field, []).append(slot)
    votes: Counter[tuple[int, int]] = Counter()
    for field, slots in mains.items():
        for piece in lines.pieces(y, max(slot.width for slot in slots)):
            place = lines.place(piece)
            for point, _ in field.candidates(piece.text):
                for slot in slots:
                    found, rest = divmod(point - slot.offset, panel.stride)
                    ahead, moved = (found - number) * step, abs(place - slot.place)
                    in_reach = moved <= 1 if ruled else (moved <= 2 or abs(ahead) <= _STRIDE)
                    if not rest and -SLIP <= ahead <= _LEAP and in_reach:
                        votes[found, place - slot.place + first] += 1
    if panel.slots[0].is_label and isinstance(label := panel.slots[0].field, Labels) and not ruled:
        near = [number + step * ahead for ahead in range(1, _STRIDE + 1)]
        forms = {
            key: n for n in near for key, short in label.forms(panel.point(panel.slots[0], n)).items() if not short
        }
        for piece in lines.pieces(y, panel.slots[0].width):
            votes.update({(forms[key], lines.place(piece)) for key in label_keys(piece.text) if key in forms})
    return sorted(votes, key=lambda vote: (-votes[vote], abs(vote[0] - number - step)))[:3]


def _next_row(panel: Panel, y: int, number: int, step: int) -> Waypoint | None:
    """The row `y` as the one after `number`, or as another if its figures insist."""
    first, ruled = panel.slots[0].place, panel.lines.rows[y].ruled
    plain = read_row(panel, y, first, number + step)
    if plain and _is_perfect(panel, plain.row):
        return plain
    options = [(number + step * ahead, first) for ahead in (0, 2)]
    for found, place in _proposals(panel, y, number, step):
        options += [(found, start) for start in ((place, first) if ruled else (place, place - 1, place + 1, place - 2))]
    best, best_score = plain, plain.score if plain else 0
    # A row that has the next label stays in its turn; whether its entries slipped is judged later.
    in_turn = plain and panel.label_agrees(plain.row) and all(plain.row.pieces) and panel.shaped(plain.row)
    for found, place in dict.fromkeys(options):
        ahead = (found - number) * step
        if not (way := read_row(panel, y, place, found)):
            continue
        score = way.score - (0 if ahead == 1 else 0.7 if abs(ahead) <= SLIP else 0.9) - 0.05 * (place != first)
        if in_turn and not panel.label_agrees(way.row):
            continue
        if way.firm and score > best_score and (ahead == 1 or _warranted(panel, way, step, abs(ahead))):
            best, best_score = way._replace(clean=way.clean and (place == first or not ruled)), score
    if not best:
        return None
    labelled = panel.label_agrees(best.row)
    if best.firm and (labelled or best is plain or _digits(best.row) >= 3):
        return best
    if best is not plain or not labelled:
        return None
    shaped = panel.shaped(best.row)
    sound = shaped or best.clean if ruled else shaped and all(best.row.pieces) and not _closed_up(panel, best.row)
    return best._replace(firm=False, clean=True) if sound else None


def _closed_up(panel: Panel, row: Placed) -> bool:
    """Whether most of the row's entries stand one place early, as words do when one before them is lost."""
    early = [panel.agreement(slot, piece, row.number) for slot, piece in zip(panel.slots[1:], row.pieces, strict=False)]
    return sum(map(bool, early)) > max(1, len(panel.agreeing(row)))


def _is_perfect(panel: Panel, row: Placed) -> bool:
    return all(row.agreements) or (
        bool(panel.agreeing(row))
        and all(
            good or not slot.field.has(panel.point(slot, row.number))
            for slot, good in zip(panel.slots, row.agreements, strict=True)
        )
    )


def _first_of_page(panel: Panel, y: int, number: int, step: int) -> Waypoint | None:
    """Past a heading, a panel goes on only if a row leaves no doubt. It may repeat the row before."""
    for ahead in (1, 0):
        way = read_row(panel, y, panel.slots[0].place, number + step * ahead)
        if way and _is_perfect(panel, way.row) and _digits(way.row) > 4:
            return way
    return None


def _digits(row: Placed) -> int:
    return sum(len(piece.text) for piece, good in zip(row.pieces, row.agreements, strict=True) if piece and good)


def _warranted(panel: Panel, way: Waypoint, step: int, leap: int) -> bool:
    """Whether a row out of its turn is to be believed. A long leap must be borne out by the next row."""
    row = way.row
    share = sum(slot.weight for slot in panel.agreeing(row)) / sum(s.weight for s in panel.slots if not s.is_label)
    if leap <= SLIP or (panel.label_agrees(row) and (leap <= _STRIDE or panel.lines.rows[row.y].ruled)):
        return panel.label_agrees(row) or share > 0.6
    ahead = [y for y in range(row.y + step, row.y + 4 * step, step) if 0 <= y < len(panel.lines)]
    y = next(filter(panel.lines.is_open, ahead), None)
    following = None if y is None else read_row(panel, y, panel.slots[0].place, row.number + step)
    return (share > 0.8 or panel.label_agrees(row)) and bool(following and following.firm)


def onward(panel: Panel, start: Placed, step: int, alike: bool = True) -> Iterator[Waypoint]:
    """The waypoints after `start`. If `alike`, a new page must also have as many tokens to a row as the old."""
    lines, number = panel.lines, start.number
    lengths = {len(lines.taken[start.y])}
    tentative: list[Waypoint] = []
    misses, past_heading = 0.0, False
    for y in range(start.y + step, len(lines) if step > 0 else -1, step):
        past_heading |= lines.headings[y]
        way = None
        if lines.is_open(y) and not (past_heading and alike and len(lines.taken[y]) not in lengths):
            way = (_first_of_page if past_heading else _next_row)(panel, y, number, step)
        if way:
            number = way.row.number
            tentative.append(way)
        if way and way.firm:
            yield from tentative
            lengths.add(len(lines.taken[y]))
            tentative, misses, past_heading = [], 0, False
        elif (misses := misses + (lines.figures[y] or 0.3)) > (_PATIENCE_AFTER_HEADING if past_heading else _PATIENCE):
            return


def follow(panel: Panel, start: Waypoint, limit: int | None = None) -> list[Waypoint]:
    """The panel's rows on both sides of `start`, in the document's order; at most `limit` each way."""
    above, below = (list(islice(onward(panel, start.row, step), limit)) for step in (-1, 1))
    return [*reversed(above), start, *below]
