"""Entries that go on by one steady step, and so leave the formula slowly. That would pass for a drift."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ..errors.series import FEW_UNITS
from ..findings import Block, Cell
from . import runs
from .tracks import Track

STEADY = "the entries go on by one steady step that is not the table's; OCR invents figures so, and a computer may too"

#: So many equal steps together are no chance in a table whose own are not.
_FEWEST_STEPS = 10
#: The computer is careful if this share of his other entries is within a unit.
_CAREFUL = 0.8


def blocks(tracks: Sequence[Track]) -> Iterator[Block]:
    """Each run of them in a careful copy."""
    for field in dict.fromkeys(track.field for track in tracks if track.slot.is_main):
        own = [track for track in tracks if track.field is field]
        cells = [cell for track in own for cell in track.present() if cell.error is not None]
        if field.column.tolerance is not None or sum(abs(cell.error or 0) > 1 for cell in cells) < FEW_UNITS:
            continue
        found = [run for track in own for run in _straying(track)]
        others = set(cells).difference(*found)
        near = sum(abs(cell.error or 0) <= 1 for cell in others)
        for run in found if near >= max(_CAREFUL * len(others), _FEWEST_STEPS) else ():
            yield Block("misread", STEADY, [cell for cell in run if abs(cell.error or 0) > 1], runs.LIKELY)


def _straying(track: Track) -> Iterator[list[Cell]]:
    """The runs of equal steps that are right at one end, and several units out at the other."""
    legible = [cell for cell in track.present() if cell.error is not None and not cell.block]
    printed = {cell: (track.field.entry(cell.point) or 0) + (cell.error or 0) for cell in legible}
    for step, group in groupby(pairwise(legible), lambda pair: printed[pair[1]] - printed[pair[0]]):
        if step and len(pairs := list(group)) >= _FEWEST_STEPS:
            least, most = sorted(abs(cell.error or 0) for cell in (pairs[0][0], pairs[-1][1]))
            if least <= 1 and FEW_UNITS < most <= len(pairs) * FEW_UNITS:  # A faster run plainly follows nothing.
                yield [pairs[0][0], *(cell for _, cell in pairs)]
