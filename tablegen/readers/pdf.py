"""A PDF's text layer. Lines are counted through the whole document, and a token's part is its page."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from .. import limits
from . import boxes
from .boxes import Box
from .document import Row, Token, Unreadable


def read(data: bytes) -> list[Row]:
    import pypdfium2

    rows: list[Row] = []
    count = 0
    try:
        with pypdfium2.PdfDocument(data) as document:
            if len(document) > limits.PDF_PAGES:
                raise Unreadable(f"has more pages than the limit of {limits.PDF_PAGES:,}")
            for number, page in enumerate(document, 1):
                for row in boxes.rows(list(_words(page)), f"page {number}"):
                    rows.append(row._replace(tokens=[token._replace(line=len(rows) + 1) for token in row.tokens]))
                    count += len(row.tokens)
                page.close()
                if count > limits.TOKENS:
                    raise Unreadable(f"page {number}: more words than the limit of {limits.TOKENS:,}")
    except pypdfium2.PdfiumError as error:
        raise Unreadable(f"is a damaged or locked PDF: {error}") from None
    if not count:
        raise Unreadable("is a PDF with no text layer; run OCR on it first (ocrmypdf, for example)")
    return rows


def _words(page: Any) -> Iterator[Box]:
    from pypdfium2 import raw

    layer = page.get_textpage()
    text = layer.get_text_range()
    if len(text) != layer.count_chars():
        text = "".join(chr(min(raw.FPDFText_GetUnicode(layer, i), 0xD7FF)) for i in range(layer.count_chars()))
    turns = page.get_rotation() // 90

    def box(start: int, end: int) -> Box:
        x1, y1, x2, y2 = layer.get_charbox(start, loose=True)
        for _ in range(turns):
            x1, y1, x2, y2 = y1, -x2, y2, -x1
        return Box(Token(text[start:end], 0, 0), x1, -(y1 + y2) / 2, abs(y2 - y1))

    def follows(first: Box, index: int, distance: int) -> bool:
        other = box(index, index)
        return max(abs(other.level - first.level), abs(other.left - first.left) / (distance + 1)) < 0.6 * first.height

    for word in re.finditer(r"\S+", text):
        start, end = word.span()
        if follows(whole := box(start, end), end - 1, end - start):
            yield whole
            continue
        # PDFium may run together texts that lie apart, such as single figures down a column.
        cuts = [i for i in range(start + 1, end) if not follows(box(i - 1, i), i, 1)]
        yield from (box(*span) for span in pairwise([start, *cuts, end]))
