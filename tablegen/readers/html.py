"""Tables in HTML and TEI, with the prose around them."""

import re
from collections.abc import Iterator

from . import text as plain
from .document import Row, ruled_row, words
from .markup import Element

_ROWS, _CELLS = ("tr", "row"), ("td", "th", "cell")
_INLINE = frozenset("a abbr b code em font hi i num seg small span strong sub sup tt u".split())
_SKIPPED = frozenset({"script", "style", "teiheader", "title", "nav"})
_WIDEST_SPAN = 1000


def read(root: Element, source: str) -> Iterator[Row]:
    for element in root.elements():
        if element.tag == "table" and next(element.find("table"), None) is None:
            yield from _table(element)
        elif element.tag in _SKIPPED:
            continue
        elif all(child.tag in _INLINE or child.tag in ("br", "lb") for child in element.elements()):
            yield from _prose(element, source)
        else:
            yield from read(element, source)


def _prose(element: Element, source: str) -> Iterator[Row]:
    start = source.find(">", element.start, element.end) + 1 if source.startswith("<", element.start) else 0
    start = start if start and source.startswith(f"<{element.tag}", element.start) else element.start
    raw = source[start : element.end]
    if not re.search("[<&]", raw):
        yield from plain.read(raw, offset=start, first_line=element.line)
        return
    line = element.line
    for piece in re.finditer(r"(?s)(.*?)(<[bl][rb]\b[^>]*>|\n|$)", raw):
        # Tags are blanked in place, so that the words keep their positions.
        bare = re.sub(r"<[^<>]*>", lambda tag: "\u200b" * len(tag[0]), piece[1])
        bare = re.sub(r"&(nbsp|#160|emsp|ensp|thinsp);", lambda entity: " " * len(entity[0]), bare)
        bare = re.sub(r"&(deg|#176);", lambda entity: "°".ljust(len(entity[0]), "\u200b"), bare)
        yield Row(words(bare, line, start + piece.start()), False)
        line += piece[2] == "\n"


def _table(table: Element) -> Iterator[Row]:
    #: For each column, how many more rows a cell from above covers.
    covered: dict[int, int] = {}
    for row in table.find(*_ROWS, "caption", "head"):
        if row.tag not in _ROWS:
            yield Row(words(row.text(), row.line), False)
            continue
        cells, place = [], 0
        for cell in row.find(*_CELLS):
            while place in covered:
                place += 1
            cells.append(cell.token(place))
            span = min(cell.count("colspan") * cell.count("cols"), _WIDEST_SPAN) or 1
            if (down := cell.count("rowspan") * cell.count("rows")) > 1 and len(covered) < _WIDEST_SPAN:
                covered.update(dict.fromkeys(range(place, place + span), down))
            place += span
        covered = {column: left - 1 for column, left in covered.items() if left > 1}
        yield ruled_row(cells)


def read_mixed(root: Element, source: str, suffix: str) -> Iterator[Row]:
    """HTML that may be only islands in a plain or Markdown text, as OCR models write it."""
    position, line = 0, 1
    for element in root.elements():
        if element.tag in _INLINE or element.tag == "br":
            continue
        opening = max(position, source.rfind("<", 0, element.start))
        yield from plain.read(source[position:opening], suffix, position, line)
        holder = Element("", None, element.line, element.start)
        holder.children.append(element)
        yield from read(holder, source)
        closing = source.find(">", element.end) + 1 if source.startswith("</", element.end) else element.end
        line += source.count("\n", position, closing)
        position = max(position, closing)
    yield from plain.read(source[position:], suffix, position, line)
