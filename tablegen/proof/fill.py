"""Aligning damaged stretches by dynamic programming over their tokens, with costs that know OCR.

The tokens are matched in order against the slots of successive rows. A token may be passed over and a slot left
empty; a row may break across lines, and several rows may share one.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from ..notation import figures
from .fields import Entries, Key, label_keys
from .glyphs import skeleton
from .lines import Piece
from .panel import Panel, Placed, Slot

Scores = NDArray[np.float64]

# Rewards: a long entry that agrees, a label that agrees, and anything well formed in the slot's usual place.
_ENTRY, _LABEL, _IN_PLACE = 3.8, 3.0, 0.4
# Costs: an empty slot; a token passed over, within a row and between rows; a row broken over lines.
_EMPTY, _STRAY, _BETWEEN, _BREAK, _RULED_BREAK = 0.7, 0.4, 0.02, 0.8, 2.5
_ACROSS = 3.0
_IMPOSSIBLE = -1e6


def align(panel: Panel, tokens: Sequence[tuple[int, int]], numbers: range, free: int = 0) -> list[Placed]:
    """Rows `numbers` from these (row, index) tokens. `free` is -1 or 1 where the start or end may be left out."""
    if not tokens or not numbers:
        return []
    lines, slots = panel.lines, panel.slots
    count, size = len(tokens), len(numbers) * len(slots)
    widest = max(slot.field.words for slot in slots)
    pieces = [
        [
            lines.piece(y, i, width) if tokens[start + width - 1 :][:1] == [(y, i + width - 1)] else None
            for start, (y, i) in enumerate(tokens)
        ]
        for width in range(1, widest + 1)
    ]
    rewards = np.full((widest, count, len(numbers), len(slots)), _IMPOSSIBLE)
    for width in range(widest):
        agreed = [_agreed(panel, slot, pieces[width], numbers) for slot in slots]
        # An entry that belongs in another column of the row is at least in the right row.
        elsewhere = 0.55 * np.max([a for a, slot in zip(agreed, slots, strict=True) if slot.is_main] or agreed, axis=0)
        for position, slot in enumerate(slots):
            if width < slot.field.words or slot.is_main:
                known = np.maximum(agreed[position], elsewhere) if slot.is_main else agreed[position]
                rewards[width, :, :, position] = _rewards(panel, slot, pieces[width], numbers, known)
    by_slot = rewards.reshape(widest, count, size)

    wanted = [slot.field.has(panel.point(slot, number)) for number in numbers for slot in slots]
    toll = np.concatenate(([0], np.cumsum(np.where(wanted, _EMPTY, 0))))
    within = np.arange(size + 1) % len(slots) != 0
    gaps = np.append(np.tile([slot.gap > 0 for slot in slots], len(numbers)), False)
    passing = np.where(within & ~gaps, _STRAY, _BETWEEN)
    breaks = [
        # A row of one panel never reaches across another's tokens.
        (_RULED_BREAK if lines.rows[y].ruled else _BREAK) if y != before[0] else _ACROSS * (index > before[1] + 1)
        for before, (y, index) in zip([tokens[0], *tokens], tokens, strict=False)
    ] + [0]

    def skipping(scores: Scores) -> Scores:
        return np.maximum.accumulate(scores + toll) - toll

    # arrived[i, j]: the best score with i tokens used and slot j next, before any slot is left empty there.
    arrived = np.full((count + 1, size + 1), _IMPOSSIBLE)
    widths = np.zeros((count + 1, size + 1), dtype=np.int8)
    arrived[0, 0] = 0
    if free < 0:
        arrived[:, ~within] = 0
        widths[:, ~within] = -1
    for i in range(count):
        best = skipping(arrived[i])
        if breaks[i]:
            best = np.maximum(skipping(arrived[i] - breaks[i] * within), skipping(np.where(within, _IMPOSSIBLE, best)))
        for width in range(min(widest, count - i) + 1):
            offer = np.append(_IMPOSSIBLE, best[:-1] + by_slot[width - 1, i]) if width else best - passing
            target = i + (width or 1)
            better = offer > arrived[target]
            arrived[target, better], widths[target, better] = offer[better], width

    i, j = count, size
    if free > 0:
        ends = np.where(within, _IMPOSSIBLE, np.maximum.accumulate(arrived + toll, axis=1) - toll)
        i, j = (int(index) for index in np.unravel_index(ends.argmax(), ends.shape))
    found: dict[int, list[Piece | None]] = {}
    while i > 0:
        same_row = within[: j + 1] & (np.arange(j + 1) // len(slots) == j // len(slots))
        j = int((arrived[i, : j + 1] + toll[: j + 1] - breaks[i] * same_row).argmax())
        if (width := int(widths[i, j])) < 0:
            break
        i -= width or 1
        if width:
            j -= 1
            found.setdefault(numbers[j // len(slots)], [None] * len(slots))[j % len(slots)] = pieces[width - 1][i]
    return [panel.row(number, found[number]) for number in sorted(found)]


def _rewards(panel: Panel, slot: Slot, pieces: list[Piece | None], numbers: range, agreed: Scores) -> Scores:
    """The reward for each piece in this slot of each row: by likeness and place, or as `agreed` if that is more."""
    field, lines = slot.field, panel.lines
    points = [panel.point(slot, number) for number in numbers]
    present = np.array([field.has(point) for point in points])
    rewards = np.full((len(pieces), len(points)), _IMPOSSIBLE)
    chosen = [(i, piece) for i, piece in enumerate(pieces) if piece]
    if not chosen or not present.any():
        return rewards
    texts = [piece.text for _, piece in chosen]
    width = chosen[0][1].last - chosen[0][1].first
    ruled = np.array([[lines.rows[piece.y].ruled] for _, piece in chosen])
    in_place = np.array([[lines.place(piece) == slot.place and width <= slot.width] for _, piece in chosen])
    typical = points[int(np.flatnonzero(present)[present.sum() // 2])]
    shaped = np.array([[field.shaped(text, typical, slot.short)] for text in texts])

    meant = [skeleton(_spelling(slot, point)) for point in points]
    lengths = np.array([max(len(spelled), 1) for spelled in meant])
    likeness = 1 - cdist([skeleton(text) for text in texts], meant, scorer=Levenshtein.distance) / lengths
    # Likeness says more of a long entry than of a short one, and little of tokens that had to be joined.
    score = np.maximum((likeness - 0.4) * np.minimum(1 + 0.7 * lengths, 4.5), -0.5) - 0.45 * (width > slot.width)
    score = np.where(in_place, np.maximum(score + 0.1, np.where(shaped, _IN_PLACE, -0.2)), score)
    # Among words, a sound number of another shape is more likely a neighbour's than a ruin of this slot's.
    foreign = np.array([[figures(text) is not None] for text in texts]) & ~shaped & ~ruled & (likeness < 0.5)
    score = np.maximum(np.where(foreign, -0.9, score), agreed[[i for i, _ in chosen]])
    score[[any(field.heads(text, point) for point in (points[0], points[-1])) for text in texts]] = _IMPOSSIBLE
    score += np.where(in_place, 0.05, np.where(ruled, -1.2, 0))
    rewards[[i for i, _ in chosen]] = np.where(present, score, _IMPOSSIBLE)
    return rewards


def _spelling(slot: Slot, point: int) -> str:
    field = slot.field
    if isinstance(field, Entries) and slot.short and field.column.notation.tail and field.has(point):
        return field.column.notation.typeset(field.entry(point) or 0, short=True)
    return next(iter(field.spellings(point)), "")


def _agreed(panel: Panel, slot: Slot, pieces: list[Piece | None], numbers: range) -> Scores:
    """The reward for each piece in each row where it agrees with the slot; far below zero elsewhere."""
    field, points = slot.field, [panel.point(slot, number) for number in numbers]
    texts = [(i, piece.text) for i, piece in enumerate(pieces) if piece and piece.last - piece.first <= field.words]
    result = np.full((len(pieces), len(points)), _IMPOSSIBLE)
    if not isinstance(field, Entries):
        rows: dict[Key, list[int]] = {}
        for index, point in enumerate(points):
            for key, short in field.forms(point).items():
                rows.setdefault(key, []).extend([index] if slot.short or not short else [])
        for i, text in texts:
            result[i, [row for key in label_keys(text) for row in rows.get(key, ())]] = _LABEL
        return result
    readings = [
        (i, float(reading.units), float(reading.modulus))
        for i, text in texts
        for reading in field.admitted(text, slot.short)
    ]
    if readings:  # This is Entries.agreement for every text and point at once, in doubles.
        entries = np.array([np.nan if (entry := field.entry(point)) is None else float(entry) for point in points])
        tolerances = np.array([(field.tolerances[point] or 1) if field.has(point) else 0 for point in points])
        indices, units, moduli = np.array(readings).T[:, :, None]
        period = np.where(moduli > 0, moduli, 1)
        errors = abs(np.where(moduli > 0, (units - abs(entries) + period / 2) % period - period / 2, units - entries))
        full = np.minimum(1.5 + 0.55 * np.log10(abs(entries) + 1), _ENTRY)
        worth = np.where(errors == 0, full, np.where(errors <= tolerances, 0.7 * full, _IMPOSSIBLE))
        np.maximum.at(result, indices[:, 0].astype(int), worth)
    return result
