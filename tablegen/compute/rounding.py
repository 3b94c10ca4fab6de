"""Raising the precision until every rounding is settled."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import inf

import numpy as np

from .. import limits
from ..formula import Formula
from ..table import Rounding
from .balls import Ball, Balls
from .numbers import Array, Fractions, Irrational, Multiprecision, Numbers

#: Gives, for the cells with these indices, the value in units of the last place.
Evaluator = Callable[[Balls, Array], Ball]

_BITS = (192, 768, 4096)
_BATCH = 50_000


def _ladder() -> Iterator[Numbers]:
    yield Numbers()
    yield Fractions()
    for bits in _BITS:
        yield Multiprecision(bits, final=bits == _BITS[-1])


def settle(evaluate: Evaluator, count: int, rounding: Rounding, formula: Formula) -> list[int | None]:
    """`count` values rounded to whole numbers; None where there is no value.

    At the last precision, about 1,200 digits, a value that cannot be told from a tie is a tie, and one that
    cannot be told from a pole has no value.
    """
    result: list[int | None] = []
    for start in range(0, count, _BATCH):
        with np.errstate(all="ignore"):
            result += _settle(evaluate, np.arange(start, min(count, start + _BATCH)), rounding, formula)
    return result


def _settle(evaluate: Evaluator, cells: Array, rounding: Rounding, formula: Formula) -> list[int | None]:
    result = np.full(len(cells), None, dtype=object)
    pending = np.arange(len(cells))
    for numbers in _ladder():
        balls, doubles = Balls(numbers), type(numbers) is Numbers
        try:
            value = Ball(*np.broadcast_arrays(*evaluate(balls, cells[pending]), pending)[:2])
        except Irrational:
            continue
        whole, settled = _round(balls, value, rounding)
        if doubles:
            result[settled] = whole[settled].astype(np.int64).tolist()
        else:
            result[pending[settled]] = [int(number) for number in whole[settled]]
            settled |= value.centre != value.centre
        unknown = ~settled & ~(value.radius < inf)
        if numbers.final and numbers.overflowed and unknown.any():
            raise formula.error(f"a step passes the limit of 1e{limits.MAGNITUDE}")
        if isinstance(numbers, Multiprecision) and numbers.overflowed and unknown.all():
            # Quick to refuse: one cell at the last precision shows whether the overflow is real.
            last = Multiprecision(_BITS[-1], final=True)
            if not (evaluate(Balls(last), cells[pending[:1]]).radius < inf).all() and last.overflowed:
                raise formula.error(f"a step passes the limit of 1e{limits.MAGNITUDE}")
        pending = pending[~settled]
        if not len(pending):
            break
    if len(pending) and (value.radius < inf)[~settled].any():
        raise formula.error("loses too many figures by cancellation to be rounded with certainty")
    return list(result.tolist())


def _round(balls: Balls, value: Ball, rounding: Rounding) -> tuple[Array, Array]:
    size = Ball(abs(value.centre), value.radius)
    # Adding 1 keeps the ball clear of zero, which is no boundary when rounding sizes.
    shifted = balls.add(size, balls.constant(Fraction(3, 2) if rounding != "truncate" else 1))
    floor = balls.floor(shifted)
    whole, settled = floor.centre - 1, floor.radius < inf
    small = size.centre + size.radius < 0.49
    whole, settled = np.where(small, 0, whole), settled | small
    if rounding == "nearest-even":
        tie = settled & (abs(shifted.centre - floor.centre) <= shifted.radius * 2)
        whole = np.where(tie, whole - np.where(tie, whole, 0) % 2, whole)
    return np.where(value.centre < 0, -whole, whole), settled
