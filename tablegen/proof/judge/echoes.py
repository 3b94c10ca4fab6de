"""Entries that only repeat another column's. Where the two are near, that would pass for a drift."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from statistics import median

from ..errors.series import HABIT
from ..findings import Block, Cell
from . import runs
from .tracks import Track

#: The entries that repeat are so many times further from their own values than those that are repeated.
_FURTHER = 3


def blocks(tracks: Sequence[Track]) -> Iterator[Block]:
    """Each run of them. `tracks` are one page's."""
    for track, other in permutations([track for track in tracks if track.slot.is_main], 2):
        if track.panel is other.panel and sum(map(_is_wrong, track.present())) >= HABIT:
            for run in _repeating(track, other):
                yield Block("displaced", "the entries repeat those of another column", run)


def _is_wrong(cell: Cell) -> bool:
    return abs(cell.error or 0) > 1


def _repeating(track: Track, other: Track) -> Iterator[list[Cell]]:
    pairs = zip(track.cells, other.cells, strict=True)
    twins = {cell: twin for cell, twin in pairs if cell and twin and twin.error is not None and cell.text == twin.text}
    for run in runs.stretches(track.cells, twins.__contains__, bridged=1):
        if len(wrong := list(filter(_is_wrong, run))) >= HABIT:
            own, theirs = (
                median(abs(cell.error or 0) for cell in cells) for cells in (wrong, map(twins.__getitem__, wrong))
            )
            if own > _FURTHER * theirs:
                yield wrong
