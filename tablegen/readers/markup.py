"""HTML and XML as one kind of tree, which remembers where in the file each element's content lies.

No entity is ever declared, expanded or fetched.
"""

from collections.abc import Iterator
from html.parser import HTMLParser
from xml.parsers import expat

from .. import limits
from .document import Token, Unreadable

_BREAKS = frozenset({"br", "lb", "p", "div", "s", "tab", "line-break"})
_HIDDEN = frozenset({"script", "style", "note", "annotation", "del", "corr", "reg", "expan"})
_VOID = frozenset("area base br col embed hr img input link meta source track wbr".split())
#: HTML lets an end tag be left out: opening the key closes the values.
_CLOSES = {"td": ("td", "th"), "th": ("td", "th"), "tr": ("tr", "td"), "p": ("p",), "li": ("li",)}


class Element:
    __slots__ = ("attributes", "children", "end", "line", "start", "tag")

    def __init__(self, tag: str, attributes: dict[str, str] | None, line: int, start: int) -> None:
        #: Tags and attributes are known by their local names, in lower case.
        self.tag = tag
        self.attributes = attributes
        self.children: list[Element | str] = []
        self.line = line
        self.start = self.end = start

    def get(self, name: str) -> str:
        return self.attributes.get(name, "") if self.attributes else ""

    def count(self, name: str, default: int = 1) -> int:
        """A whole-number attribute, such as a span."""
        value = self.get(name)
        return int(value) if value.isdecimal() and len(value) < 10 else default

    def elements(self) -> Iterator["Element"]:
        return (child for child in self.children if isinstance(child, Element))

    def find(self, *tags: str) -> Iterator["Element"]:
        """The outermost descendants with these tags."""
        for child in self.elements():
            if child.tag in tags:
                yield child
            else:
                yield from child.find(*tags)

    def walk(self) -> Iterator["Element"]:
        for child in self.elements():
            yield child
            yield from child.walk()

    def text(self) -> str:
        if self.tag in _HIDDEN:
            return ""
        inner = "".join([child if isinstance(child, str) else child.text() for child in self.children])
        return f" {inner} " if self.tag in _BREAKS else inner

    def token(self, place: int) -> Token:
        return Token(self.text(), place, self.line, self.start, self.end)


class _Builder:
    def __init__(self) -> None:
        self.stack = [Element("", None, 1, 0)]
        self.count = 0

    def open(self, tag: str, attributes: dict[str, str], line: int, start: int) -> Element:
        self.count += 1
        if len(self.stack) > limits.NESTING:
            raise Unreadable(f"line {line}: elements are nested deeper than the limit of {limits.NESTING}")
        if self.count > limits.TOKENS:
            raise Unreadable(f"line {line}: more elements than the limit of {limits.TOKENS:,}")
        named = {_local(name): value for name, value in attributes.items()} if attributes else None
        element = Element(_local(tag), named, line, start)
        self.stack[-1].children.append(element)
        self.stack.append(element)
        return element

    def close(self, end: int) -> None:
        element = self.stack.pop()
        element.end = max(end, element.start)

    def data(self, text: str) -> None:
        self.stack[-1].children.append(text)


def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()


class _HTML(HTMLParser):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.builder = _Builder()
        self.starts = [0]
        for line in text.split("\n"):
            self.starts.append(self.starts[-1] + len(line) + 1)

    def here(self) -> int:
        line, column = self.getpos()
        return self.starts[line - 1] + column

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        here, stack = self.here(), self.builder.stack
        for implied in _CLOSES.get(tag, ()):
            self.handle_endtag(implied)
        start = here + len(self.get_starttag_text() or "")
        self.builder.open(tag, {name: value or "" for name, value in attrs}, self.getpos()[0], start)
        if tag in _VOID:
            stack.pop()

    def handle_endtag(self, tag: str) -> None:
        stack, tag = self.builder.stack, _local(tag)
        for depth in range(len(stack) - 1, 0, -1):
            if stack[depth].tag == tag:
                while len(stack) > depth:
                    self.builder.close(self.here())
                return
            if stack[depth].tag == "table":
                return

    def handle_data(self, data: str) -> None:
        self.builder.data(data)


def parse_html(text: str) -> Element:
    # A lone carriage return ends a line too; the exchange keeps every offset.
    text = text.replace("\r\n", " \n").replace("\r", "\n")
    parser = _HTML(text)
    try:
        parser.feed(text)
        parser.close()
    except (AssertionError, ValueError) as error:
        raise Unreadable(f"line {parser.getpos()[0]}: damaged HTML: {error}") from None
    while len(parser.builder.stack) > 1:
        parser.builder.close(len(text))
    return parser.builder.stack[0]


def guarded_parser(encoding: str | None = None) -> expat.XMLParserType:
    parser = expat.ParserCreate(encoding)

    def refuse(*_: object) -> None:
        raise Unreadable(f"line {parser.CurrentLineNumber}: declares an XML entity, which is never expanded; remove it")

    parser.EntityDeclHandler = refuse
    parser.buffer_text = True
    return parser


def feed(parser: expat.XMLParserType, data: bytes, final: bool = True) -> None:
    try:
        parser.Parse(data, final)
    except expat.ExpatError as error:
        raise Unreadable(f"line {error.lineno}: damaged XML: {expat.ErrorString(error.code)}") from None


def parse_xml(text: str) -> Element:
    """Here an element's span begins at its start tag, which may itself hold the text (as in ALTO)."""
    body = text.lstrip("\ufeff \t\r\n")
    skipped = len(text) - len(body)
    lines = text.count("\n", 0, skipped)
    data, builder, parser = body.encode(errors="replace"), _Builder(), guarded_parser("utf-8")
    byte, character = 0, skipped

    def here() -> int:
        nonlocal byte, character
        character += len(data[byte : parser.CurrentByteIndex].decode(errors="replace"))
        byte = parser.CurrentByteIndex
        return character

    parser.StartElementHandler = lambda tag, given: builder.open(tag, given, lines + parser.CurrentLineNumber, here())
    parser.EndElementHandler = lambda _: builder.close(here())
    parser.CharacterDataHandler = builder.data
    feed(parser, data)
    return builder.stack[0]
