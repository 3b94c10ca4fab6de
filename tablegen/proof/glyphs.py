"""What OCR and compositors mistake for what."""

import re
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

#: Characters that OCR gives for a figure.
LOOKALIKES = {
    char: figure
    for figure, chars in {
        "0": "OoDQØÓóc",
        "1": "lI|!iJj][íìÍ",
        "2": "Zz",
        "4": "A",
        "5": "Ss$",
        "6": "bG",
        "7": "T?",
        "8": "B&",
        "9": "gqy",
    }.items()
    for char in chars
}
_CONFUSED = {
    frozenset(pair)
    for pair in ("38", "35", "56", "58", "68", "08", "06", "09", "69", "17", "14", "47", "27", "89", "49", "23", "79")
}
_TRANSLATION = str.maketrans(LOOKALIKES)
_MARKS = re.compile(r"""[\s.,·:;'"′″°ʰᵐˢ*^\-−+]""")


def confused(a: str, b: str) -> bool:
    """Whether two figures are often taken for each other."""
    return frozenset((a, b)) in _CONFUSED


def bare(text: str) -> str:
    """The text without points, marks or spaces."""
    return _MARKS.sub("", text)


@lru_cache(1 << 13)
def skeleton(text: str) -> str:
    """The figures that a text probably stands for."""
    return bare(text.translate(_TRANSLATION))


def edits(seen: str, meant: str) -> list[tuple[str, int, int]]:
    """The fewest replacements, insertions and deletions that make `seen` into `meant`, with their places in each."""
    return [(edit.tag, edit.src_pos, edit.dest_pos) for edit in Levenshtein.editops(seen, meant)]


def cost(seen: str, meant: str) -> float:
    """How much OCR must have erred to give the figures `seen` for the figures `meant`."""
    total = 0.0
    for kind, i, j in edits(seen, meant):
        total += 0.6 if kind == "replace" and confused(seen[i], meant[j]) else 1
    return min(total, 1) if transposed(seen, meant) else total


def transposed(seen: str, meant: str) -> bool:
    differing = [i for i, (a, b) in enumerate(zip(seen, meant, strict=False)) if a != b]
    if len(seen) != len(meant) or len(differing) != 2:
        return False
    i, j = differing
    return j == i + 1 and (seen[i], seen[j]) == (meant[j], meant[i])
