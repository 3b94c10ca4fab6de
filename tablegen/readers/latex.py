"""LaTeX's tabular and array environments, wherever they stand in a text."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from . import text as plain
from .document import Row, Token, Unreadable, ruled_row

_NAMES = r"(?:tabular[x*y]?|array|longtable|supertabular)"
BEGIN = re.compile(rf"\\begin\s*\{{({_NAMES})\}}")
_BRACES = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_PREAMBLE = re.compile(rf"\s*(?:\[\w*\]\s*)?(?:\{{[\d.]*\s*\\?[a-z]*width\}}\s*|\{{[\d.]+[a-z]{{2}}\}}\s*)?{_BRACES}")
_STRUCTURE = re.compile(r"(?P<row>\\\\\*?(?:\[[^\]\n]*\])?|\\tabularnewline|\\cr\b)|\\.|%[^\r\n]*|(?P<cell>&)")
_SPAN = re.compile(rf"\\multicolumn\s*\{{(\d{{1,3}})\}}\s*{_BRACES}")
#: Commands whose arguments print nothing.
_SILENT = re.compile(
    rf"(?<!\\)%[^\r\n]*|{_SPAN.pattern}|\\multirow\{{[^{{}}]*\}}\{{[^{{}}]*\}}|\\rule(?:\[[^\]]*\])?{_BRACES}{_BRACES}"
    rf"|\\(?:cline|cmidrule(?:\(\w*\))?|[hv]?phantom|[hv]space\*?|\w*label|footnote|noalign|rowcolor){_BRACES}"
)
_SIMPLE = re.compile(r"[^\\{}$~^]*")


def read(text: str, suffix: str) -> Iterator[Row]:
    starts = [line.start() for line in plain.LINE.finditer(text)]
    position = 0
    while begin := BEGIN.search(text, position):
        yield from plain.read(text[position : begin.start()], suffix, position, bisect_right(starts, position))
        preamble = _PREAMBLE.match(text, begin.end(), begin.end() + 5000)
        first = preamble.end() if preamble else begin.end()
        last = text.find(f"\\end{{{begin[1]}}}", first)
        position = len(text) if last < 0 else last
        yield from _environment(text, first, position, starts)
    yield from plain.read(text[position:], suffix, position, bisect_right(starts, position))


def _environment(text: str, first: int, last: int, starts: list[int]) -> Iterator[Row]:
    from pylatexenc.latex2text import LatexNodes2Text

    converter = LatexNodes2Text(math_mode="text")
    cells: list[Token] = []
    place = 0
    marks = [(m.start(), m.end(), m.lastgroup) for m in _STRUCTURE.finditer(text, first, last) if m.lastgroup]
    for end, following, kind in [*marks, (last, last, "row")]:
        raw = text[first:end]
        bare = _SILENT.sub(lambda found: " " * len(found[0]), raw)
        # The cell's line is that of its first figure, which may follow a rule on the line before.
        figure = re.search(r"\d", bare)
        line = bisect_right(starts, first + (figure.start() if figure else 0))
        start = first + len(bare) - len(bare.lstrip())
        cells.append(Token(_printed(bare.strip(), converter, line), place, line, start, first + len(bare.rstrip())))
        place += int(span[1]) if (span := _SPAN.search(raw)) else 1
        first = following
        if kind == "row":
            yield ruled_row(cells)
            cells, place = [], 0


def _printed(cell: str, converter: Any, line: int) -> str:
    if _SIMPLE.fullmatch(cell) or len(cell) > 2000:
        return cell
    cell = re.sub(r"\^\s*\{?\\circ\}?|\\(?:text)?degree\b|\\dg\b", "°", cell).replace(r"\prime", "′")
    try:
        return re.sub(r"\^(?=[′'])", "", str(converter.latex_to_text(cell))).replace("”", "″").replace("⋅", "·")
    except RecursionError:
        raise Unreadable(f"line {line}: LaTeX groups are nested too deeply") from None
    except Exception:  # pylatexenc fails in many ways on broken markup; the cell is then shown as it stands.
        return cell
