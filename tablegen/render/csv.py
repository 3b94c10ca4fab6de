"""Rows as CSV that a spreadsheet will not run."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_NUMBER = re.compile(r"[+-][\d\s.,°′″ʰᵐˢ'\"]+")


def inert(value: object) -> object:
    """A text that could start a formula gets the apostrophe by which spreadsheets know plain text."""
    risky = isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@") and not _NUMBER.fullmatch(value)
    return f"'{value}" if risky else value


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Cells that hold a user's text must have been through `inert`."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    return stream.getvalue()
