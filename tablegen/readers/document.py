"""What every reader gives: rows of tokens, with their places in the user's file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple


class Unreadable(Exception):
    """The cause, with the place where it is known. The caller adds the file's name."""


class Token(NamedTuple):
    text: str
    #: The cell's column in a ruled row; otherwise the word's position in its line. From 0.
    place: int
    line: int
    #: The characters of the decoded file that hold the token; -1 in a format that is not text.
    start: int = -1
    end: int = -1


class Row(NamedTuple):
    tokens: list[Token]
    #: Whether the tokens are the cells of a table, so that a place may be blank.
    ruled: bool
    #: The sheet or page, in a file that has several.
    part: str = ""


@dataclass(frozen=True)
class Document:
    name: str
    format: str
    rows: list[Row]
    #: SHA-256 of the file.
    digest: str
    #: Whether a corrected copy can be written.
    editable: bool


#: A word takes in a sign that stands before it, and points and marks that stand after it.
WORD = re.compile(r"""(?:[+\-−]\s(?=\d))?\S+(?:\s+(?:[.,·°′″ʰᵐˢ]+|\^\S+)(?!\S))*""")
_LEADER = re.compile(r"(?<!\.)\.{3,}+(?=\d)")
_FRACTION = re.compile(r"\d[.,·]\d")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\x00\x1a"))
_MARKUP = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"</?(?:b|i|em|strong|sup|sub|span)>", ""),
        (r"<br ?/?>", " "),
        (r"^(\*{1,2}|_{1,2}|`|\$)(.{1,200})\1$", r"\2"),
        (r"\^\{?\\circ\}?", "°"),
        (r"\^\{(\w)\}", r"^\1"),
        (r"\{([.,])\}", r"\1"),
        (r'^="(.*)"$', r"\1"),
    )
]
_PLAIN = re.compile(r"[0-9A-Za-z.,]+")


def tidy(text: str) -> str:
    """A cell's text without invisible characters, emphasis or runs of space."""
    if _PLAIN.fullmatch(text):
        return text
    text = " ".join(text.translate(_INVISIBLE).split())
    for pattern, replacement in _MARKUP:
        text = pattern.sub(replacement, text)
    return text.strip()


def words(text: str, line: int, offset: int = -1) -> list[Token]:
    """The words of a line that starts `offset` characters into the file."""
    tokens: list[Token] = []
    for word in WORD.finditer(_LEADER.sub(lambda dots: " " * len(dots[0]), text)):
        if clean := tidy(word[0]):
            span = (offset + word.start(), offset + word.end()) if offset >= 0 else ()
            tokens.append(Token(clean, len(tokens), line, *span))
    return tokens


def split(token: Token) -> list[Token]:
    """A token's words. Each keeps the whole token's span, unless their own are certain."""
    if token.end - token.start == len(token.text):
        return words(token.text, token.line, token.start)
    return [token._replace(text=word.text) for word in words(token.text, token.line)]


def ruled_row(cells: Iterable[Token], part: str = "") -> Row:
    """A row from its cells. Blank ones are dropped, and one that holds several decimals is taken apart."""
    tokens: list[Token] = []
    for cell in cells:
        if not (text := tidy(cell.text)):
            continue
        cell = cell if text is cell.text else cell._replace(text=text)
        for token in split(cell) if " " in text and len(_FRACTION.findall(text)) > 1 else (cell,):
            place = max(cell.place, tokens[-1].place + 1) if tokens else cell.place
            tokens.append(token if place == token.place else token._replace(place=place))
    return Row(tokens, True, part)
