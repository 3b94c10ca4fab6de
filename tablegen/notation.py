"""An entry as a book spells it, in both directions.

Entries are integers, counted in units of their last place. `spell` writes one; `read` gives every entry that a
text could stand for, since `936` in a column of `0,934` may be an entry with its leading figures left out.
"""

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

#: Pads a field of one figure to the width of two.
FIGURE_SPACE = "\u2007"
#: Stands before an entry whose omitted leading figures differ from those at the start of its row.
CHANGE_MARK = "*"

UNIT_MARKS = "°º˚'′’‘´`\"″”“‴ʰᵐˢᵈhms^"
_POINTS = ".,·•⋅٫．，"
_BETWEEN = re.escape(UNIT_MARKS + _POINTS + ";:-")
#: A change mark, or a ditto mark, in place of leading figures.
_STANDS_FOR_LEADING = r"""(?:[*✱„〃»]|["”]\s|,,\s)?"""
_FIGURES = re.compile(
    rf"{_STANDS_FOR_LEADING}\s*([+\-−–—]?)\s*([{_POINTS}]?)\s*(\d+(?:[\s{_BETWEEN}]+\d+)*)"
    rf"(?:[\s{re.escape(UNIT_MARKS + _POINTS)}]*)"
)
_EXPONENT = re.compile(r"([+-]?)(\d)(?:[.,](\d+))?[eE]([+-]\d\d)")
_SPLIT = re.compile(r"(\D+)")
_POINT = re.compile(f"[{_POINTS}-]")
_LONGEST = 160


class Figures(NamedTuple):
    """The groups of figures in a text, and what stands between them."""

    negative: bool
    groups: tuple[str, ...]
    gaps: tuple[str, ...]


@lru_cache(maxsize=1 << 14)
def figures(text: str) -> Figures | None:
    """Split a number in any notation; None if the text holds characters that belong to no notation."""
    if len(text) > _LONGEST:
        return None
    if found := _FIGURES.fullmatch(text):
        parts = _SPLIT.split(found[3])
        if found[2]:
            parts = ["", ".", *parts]
        return Figures(found[1] not in ("", "+"), tuple(parts[0::2]), tuple(parts[1::2]))
    if found := _EXPONENT.fullmatch(text):  # How a spreadsheet saves a very small or very large entry.
        point = int(found[4]) + 1
        digits = "0" * -point + (found[2] + (found[3] or "")).ljust(point, "0")
        whole, fraction = digits[: max(point, 0)], digits[max(point, 0) :]
        return Figures(found[1] == "-", (whole, fraction) if fraction else (whole,), (".",) if fraction else ())
    return None


class Form(Enum):
    FULL = auto()
    #: Trailing zeros are absent, as in a spreadsheet.
    TRIMMED = auto()
    #: Leading figures are left out.
    SHORT = auto()
    #: There are more places than the notation has, so this can equal no entry.
    SURPLUS = auto()


class Reading(NamedTuple):
    units: int
    form: Form = Form.FULL
    #: The text fixes the entry only up to multiples of this; 0 if it fixes it outright.
    modulus: int = 0

    def minus(self, entry: int) -> int:
        """How far this reading is from `entry`, taking the omitted leading figures most favourably."""
        if not self.modulus:
            return self.units - entry
        half = self.modulus // 2
        return (self.units - abs(entry) + half) % self.modulus - half


class Notation(ABC):
    #: An entry with its leading figures left out is printed modulo this; 0 if the book never leaves them out.
    tail: int = 0

    @property
    @abstractmethod
    def words(self) -> int:
        """The most words or cells that one entry may be spread over."""

    @abstractmethod
    def spell(self, units: int) -> str:
        """The entry in full."""

    @abstractmethod
    def _read(self, found: Figures) -> tuple[Reading, ...]: ...

    def read(self, text: str) -> tuple[Reading, ...]:
        """What `text` may stand for, likeliest first; nothing if it is not in this notation."""
        found = figures(text)
        return self._read(found) if found else ()

    def typeset(self, units: int, first: bool = False, short: bool = False) -> str:
        """The entry within a column: with unit marks if it is the `first`, without leading figures if `short`."""
        return str(abs(units) % self.tail).zfill(len(str(self.tail)) - 1) if short and self.tail else self.spell(units)


def split_decimal(found: Figures) -> tuple[str, str | None] | None:
    """The figures before and after the decimal mark (None if there is no mark); None if there is no such reading."""
    groups, gaps = found.groups, found.gaps
    if not gaps:
        return groups[0], None
    marks = [i for i, gap in enumerate(gaps) if not gap.isspace()]
    if marks and not _POINT.search(gaps[marks[-1]]):
        return None
    cut = marks[-1] + 1 if marks else len(groups)
    if len(marks) > 1 and gaps[marks[0]] == gaps[marks[-1]]:
        cut = len(groups)  # 1,234,567
    if any(len(group) != 3 for group in groups[1:cut]):
        return None
    return "".join(groups[:cut]), "".join(groups[cut:]) or None


def _scaled(whole: str, fraction: str, places: int, sign: int, modulus: int = 0) -> Reading:
    form = Form.SURPLUS if fraction[places:].strip("0") else Form.TRIMMED if len(fraction) < places else Form.FULL
    return Reading(sign * int(whole + fraction[:places].ljust(places, "0") or "0"), form, modulus)


def _grouped(digits: str, size: int) -> str:
    return " ".join(digits[i : i + size] for i in range(0, len(digits), size)) if size else digits


@dataclass(frozen=True)
class Decimal(Notation):
    places: int
    point: str = "."
    leading_zero: bool = True
    #: Places to a group, as in 9.99999 03138.
    group: int = 0
    tail: int = 0
    #: The unit's mark, which the first entry of a column carries.
    mark: str = ""
    #: Logarithms: a characteristic of 10 is written 0.
    drop_ten: bool = False

    @property
    def words(self) -> int:
        return 2 + self.places // 6 + self.places // 20 if self.places else 1

    def spell(self, units: int) -> str:
        return self._join(units, "")

    def typeset(self, units: int, first: bool = False, short: bool = False) -> str:
        return super().typeset(units, short=True) if short else self._join(units, self.mark if first else "")

    def _join(self, units: int, mark: str) -> str:
        sign, places = "-" if units < 0 else "", self.places
        if not places or not (units or self.leading_zero):
            return f"{units}{mark}"
        digits = str(abs(units) % 10 ** (places + 1) if self.drop_ten else abs(units)).zfill(places + self.leading_zero)
        whole = digits[:-places] and digits[:-places] + mark
        return f"{sign}{whole}{self.point}{_grouped(digits[-places:], self.group)}"

    def _read(self, found: Figures) -> tuple[Reading, ...]:
        sign = -1 if found.negative else 1
        readings = []
        if parts := split_decimal(found):
            modulus = 10 ** (self.places + 1) if self.drop_ten and len(parts[0]) < 2 else 0
            readings.append(_scaled(parts[0], parts[1] or "", self.places, sign, modulus))
        digits = "".join(found.groups)
        if all(gap.isspace() for gap in found.gaps) and (not found.gaps or self.places > 5):
            readings.append(Reading(int(digits), Form.SHORT, max(10 ** len(digits), self.tail)))
        elif parts and not self.places and len(found.groups[-1]) == 3:
            readings.insert(0, Reading(sign * int(digits)))  # 1,234 in a column of whole numbers
        elif parts and not parts[0] and len(digits) == self.places:
            readings.append(Reading(int(digits), Form.SHORT, 10**self.places))
        return tuple(readings)


@dataclass(frozen=True)
class Mantissa(Notation):
    """Only the figures after the point."""

    places: int
    group: int = 0
    tail: int = 0

    @property
    def words(self) -> int:
        return 1 + self.places // 5 + self.places // 20

    def spell(self, units: int) -> str:
        return _grouped(str(units % 10**self.places).zfill(self.places), self.group)

    def _read(self, found: Figures) -> tuple[Reading, ...]:
        period = 10**self.places
        if any(not gap.isspace() for gap in found.gaps):
            parts = split_decimal(found)
            return (_scaled("", parts[1] or "", self.places, 1, period),) if parts else ()
        digits = "".join(found.groups)
        if len(digits) < self.places:  # Either leading zeros were lost, or leading figures left out.
            return Reading(int(digits), Form.TRIMMED, period), Reading(int(digits), Form.SHORT, 10 ** len(digits))
        return (_scaled("", digits, self.places, 1, period),)


@dataclass(frozen=True)
class Pointed(Notation):
    """A whole number of units with a point to part its last figures, as Mendoza's 155.3803 and 1091."""

    places: int
    after_point: int

    @property
    def words(self) -> int:
        return 2

    def spell(self, units: int) -> str:
        digits, cut = str(units), self.after_point
        return f"{digits[:-cut]}.{digits[-cut:]}" if len(digits) > cut else digits

    def _read(self, found: Figures) -> tuple[Reading, ...]:
        if found.negative or not (parts := split_decimal(found)):
            return ()
        whole, fraction = parts
        pointed = _scaled(whole, fraction or "", self.after_point, 1)
        if fraction is None:
            return Reading(int(whole)), pointed, Reading(int(whole), Form.SHORT, 10 ** len(whole))
        modern = _scaled(whole, fraction, self.places, 1)
        return (modern,) if len(fraction) > self.after_point else (pointed, modern)


@dataclass(frozen=True)
class Sexagesimal(Notation):
    """Fields of sixty, the last with `decimals` places: 9′ 54″,8."""

    #: One mark for each field, which may be empty.
    marks: tuple[str, ...]
    decimals: int = 0
    point: str = "."
    #: What parts the fields within a column.
    separator: str = " "
    tail: int = 0

    @property
    def words(self) -> int:
        return len(self.marks) + bool(self.decimals)

    def spell(self, units: int) -> str:
        return self._join(units, self.marks, " ", "")

    def typeset(self, units: int, first: bool = False, short: bool = False) -> str:
        marks = self.marks if first else ("",) * len(self.marks)
        if short:
            return self._join(units % self.tail, marks[1:], self.separator, FIGURE_SPACE)
        return self._join(units, marks, self.separator, FIGURE_SPACE)

    def _join(self, units: int, marks: tuple[str, ...], separator: str, pad: str) -> str:
        rest, fraction = divmod(abs(units), 10**self.decimals)
        words = []
        for mark in marks[:0:-1]:
            rest, field = divmod(rest, 60)
            words.append(f"{pad if field < 10 else ''}{field}{mark}")
        words.append(f"{'-' if units < 0 else ''}{rest}{marks[0]}")
        return separator.join(reversed(words)) + (f"{self.point}{fraction:0{self.decimals}}" if self.decimals else "")

    def _read(self, found: Figures) -> tuple[Reading, ...]:
        groups, fraction = found.groups, ""
        pointed = bool(found.gaps) and bool(_POINT.search(found.gaps[-1]))
        if pointed and (self.decimals or len(groups) > len(self.marks)):
            groups, fraction = groups[:-1], groups[-1]
        if len(groups) > len(self.marks) or not groups[0] or any(len(group) > 2 for group in groups[1:]):
            return ()
        total = 0
        for group in groups:
            total = total * 60 + int(group)
        sign = -1 if found.negative else 1
        readings = [_scaled(str(total), fraction, self.decimals, sign)]
        if len(groups) == 2 and not fraction and len(groups[1]) == 1 and found.gaps[0] in (".", ","):
            # A spreadsheet takes 22.40 for a decimal and drops the zero.
            readings.append(Reading(sign * (total + 9 * int(groups[1])) * 10**self.decimals, Form.TRIMMED))
        if len(groups) < len(self.marks) and readings[0].form is not Form.SURPLUS:
            readings = self._of_fewer_fields(readings, groups, total)
        if len(found.groups) == 1 and len(self.marks) == 2:  # And it makes 22.00 a whole number.
            readings.append(Reading(sign * total * 60 * 10**self.decimals, Form.TRIMMED))
        return tuple(readings)

    def _of_fewer_fields(self, readings: list[Reading], groups: tuple[str, ...], total: int) -> list[Reading]:
        """The leading fields may be zero, or left out."""
        plain, modulus = readings[0]._replace(form=Form.TRIMMED), 60 ** len(groups) * 10**self.decimals
        if int(groups[0]) > 60:  # The whole entry, counted in a smaller unit.
            return [plain]
        if len(groups) == 1 and modulus < self.tail:
            return [Reading(total * 60, Form.SHORT, self.tail), plain]
        short = [Reading(abs(reading.units), Form.SHORT, modulus) for reading in readings]
        return [*short, plain] if self.tail else [readings[0], short[0]]
