"""Rows from the coordinates of words on a page, which may have been scanned askew."""

from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

import numpy as np

from .document import WORD, Row, Token, split, tidy

_STEEPEST = 0.06


class Box(NamedTuple):
    token: Token
    left: float
    #: The middle of the word, downwards from the top of the page.
    level: float
    height: float


def rows(boxes: Sequence[Box], part: str = "") -> Iterator[Row]:
    if not boxes:
        return
    height = max(median(box.height for box in boxes), 1e-6)
    x, y = np.array([(box.left, box.level) for box in boxes]).T

    def crowding(slope: float) -> int:
        """How many pairs of words lie on one level. It is greatest when the skew is undone."""
        levels = np.sort(y - slope * x)
        return int(np.searchsorted(levels, levels + height / 5).sum())

    slopes = sorted(np.linspace(-_STEEPEST, _STEEPEST, 61), key=abs)
    levels = y - max(slopes, key=crowding) * x
    line: list[int] = []
    for index in np.argsort(levels, kind="stable").tolist():
        if line and levels[index] - levels[line[len(line) // 2]] > 0.45 * height:
            yield _row([boxes[i] for i in line], part)
            line = []
        line.append(index)
    yield _row([boxes[i] for i in line], part)


def _row(boxes: list[Box], part: str) -> Row:
    tokens: list[Token] = []
    for box in sorted(boxes, key=lambda box: box.left):
        text = tidy(box.token.text)
        for word in split(box.token._replace(text=text)) if " " in text else [box.token._replace(text=text)]:
            if tokens and WORD.fullmatch(joined := f"{tokens[-1].text} {word.text}"):
                tokens[-1] = tokens[-1]._replace(text=joined, end=max(word.end, tokens[-1].end))
            elif word.text:
                tokens.append(word._replace(place=len(tokens)))
    return Row(tokens, False, part)
