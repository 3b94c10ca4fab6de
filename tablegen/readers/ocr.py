"""The formats of OCR engines: PAGE XML, ALTO and hOCR."""

import re
from collections.abc import Iterator
from itertools import groupby

from . import boxes
from .boxes import Box
from .document import Row, Token, ruled_row
from .markup import Element

_NUMBER = re.compile(r"-?\d{1,9}(?:\.\d+)?")
_CONTENT = re.compile(r"""\sCONTENT\s*=\s*(?:"([^"]*)"|'([^']*)')""", re.IGNORECASE)


def _box(token: Token, corners: str) -> list[Box]:
    """A box around the points `x y x y …`; none if there are too few."""
    numbers = [float(number) for number in _NUMBER.findall(corners)]
    if len(numbers) < 4:
        return []
    top, bottom = min(numbers[1::2]), max(numbers[1::2])
    return [Box(token, min(numbers[0::2]), (top + bottom) / 2, bottom - top)]


def alto(root: Element, source: str) -> Iterator[Row]:
    for page in list(root.find("page")) or [root]:
        found = []
        for word in page.find("string"):
            content = _CONTENT.search(source, word.start, max(word.end, word.start + 2000))
            token = Token(word.get("content"), 0, word.line, *(content.span(content.lastindex or 0) if content else ()))
            numbers = [_NUMBER.match(word.get(name)) for name in ("hpos", "vpos", "height")]
            left, top, height = (float(number[0]) if number else 0.0 for number in numbers)
            found.append(Box(token, left, top + height / 2, height))
        yield from boxes.rows(found)


def hocr(root: Element) -> Iterator[Row]:
    def of_class(parent: Element, *names: str) -> list[Element]:
        return [element for element in parent.walk() if set(names) & set(element.get("class").split())]

    for page in of_class(root, "ocr_page") or [root]:
        found = []
        for word in of_class(page, "ocrx_word", "ocr_word") or of_class(page, "ocr_line", "ocrx_line"):
            corners = re.search(r"bbox([^;]*)", word.get("title"))
            found += _box(word.token(0), corners[1] if corners else "")
        yield from boxes.rows(found)


def _own(element: Element, tag: str) -> list[Element]:
    return [child for child in element.elements() if child.tag == tag]


def _texts(element: Element) -> list[tuple[Element, Element]]:
    """The parts of a region that carry its text, each with its Unicode element. Lines come before the summary."""
    for level in (list(element.find("textline")), list(element.find("word")), [element]):
        found = [(part, text) for part in level for own in _own(part, "textequiv")[:1] for text in own.find("unicode")]
        if any(text.text().strip() for _, text in found):
            return found
    return []


def page_xml(root: Element) -> Iterator[Row]:
    for page in root.find("page"):
        loose: list[Box] = []
        for region in page.find("tableregion", "textregion"):
            if cells := sorted(_cells(region), key=lambda cell: (cell[0], cell[1].place)):
                yield from boxes.rows(loose)
                loose = []
                yield from (ruled_row(token for _, token in row) for _, row in groupby(cells, lambda cell: cell[0]))
                continue
            for part, text in _texts(region):
                corners = " ".join(coords.get("points") for coords in _own(part, "coords"))
                loose += _box(text.token(0), corners) or [Box(text.token(0), 0, 1e6 + len(loose), 1)]
        yield from boxes.rows(loose)


def _cells(table: Element) -> Iterator[tuple[int, Token]]:
    for cell in table.find("tablecell", "textregion"):
        role = next(cell.find("tablecellrole"), None)
        if cell.tag == "tablecell":
            row, column = cell.count("row", 0), cell.count("col", 0)
        elif role is not None:
            row, column = role.count("rowindex", 0), role.count("columnindex", 0)
        else:
            continue
        if texts := [text for _, text in _texts(cell)]:
            joined = " ".join(text.text() for text in texts)
            yield row, Token(joined, column, texts[0].line, texts[0].start, texts[-1].end)
