"""A corrected copy of a transcription, byte for byte the same outside the cells that were decided."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from html import escape
from pathlib import Path

from .. import files, limits, readers
from ..errors import TablegenError
from .decisions import Decision, read_decisions

_TAGS = re.compile(r"<[^<>]*>|&#?\w+;")
_COMMANDS = re.compile(r"\\[A-Za-z]+|\\.|[{}$]")
_ASCII_MARKS = str.maketrans({"′": "'", "″": '"', "ʰ": "h", "ᵐ": "m", "ˢ": "s", "−": "-"})
_LONGEST = 5000

#: Characters of the file, and what replaces them.
Edit = tuple[int, int, str]


def apply(path: files.StrPath, decisions_path: files.StrPath, out: Path) -> list[Decision]:
    """Write the copy, and give the errata in the file's order."""
    files.spare([path, decisions_path], out)
    digest, decisions = read_decisions(decisions_path)
    document = readers.read(path)
    if document.digest != digest:
        raise TablegenError(f"{path}: has changed since these decisions were made, or is another file; run diff again")
    if not document.editable:
        raise TablegenError(f"{path}: a corrected copy can be written only of a text-based file, not {document.format}")
    data = files.read_bytes(path, limits.FILE_BYTES)
    source, encoding = files.decode(data)
    if source.encode(encoding, errors="replace") != data:
        raise TablegenError(f"{path}: cannot be written back in {encoding} unchanged; convert it to UTF-8 first")
    decisions = sorted(set(decisions), key=lambda decision: decision.start)
    pieces, position = [], 0
    edits = [(*edit, decision) for decision in decisions for edit in _edits(source, decision, document.format, path)]
    for start, end, new, decision in sorted(edits):
        if start < position:
            raise TablegenError(f"{decisions_path}: two decisions change the same cell on line {decision.line}")
        try:
            new = new if encoding.startswith("utf") else new.translate(_ASCII_MARKS)
            new.encode(encoding)
        except UnicodeError:
            raise TablegenError(
                f"{path}:{decision.line}: {decision.replacement!r} cannot be written in {encoding}"
            ) from None
        pieces += [source[position:start], new]
        position = end
    files.write(out, "".join([*pieces, source[position:]]).encode(encoding))
    return decisions


def _edits(source: str, decision: Decision, kind: str, path: files.StrPath) -> Iterator[Edit]:
    """Only the characters that differ are touched, so markup and separators within the cell stay as they are."""
    _, start, end, old, new = decision
    where = f"{path}:{decision.line}"
    if not (0 <= start < end <= len(source) and end - start < _LONGEST and len(old) + len(new) < _LONGEST):
        raise TablegenError(f"{where}: {old[:40]!r} has no place in the file that can be changed; mend it by hand")
    if re.search(r"[\x00-\x1f]", new):
        raise TablegenError(f"{where}: a replacement must be one line, without tabs")
    raw, around = source[start:end], source[max(0, start - 1) : start] + source[end : end + 1]
    if kind == "text" and raw == old and (risky := {",", ";", "|"} & set(around) & set(new) - set(old)):
        if "|" in risky:
            raise TablegenError(f"{where}: {new!r} would split its cell")
        yield start, end, '"' + new.replace('"', '""') + '"'
        return
    hidden = {"text": None, "latex": _COMMANDS}.get(kind, _TAGS)
    visible = hidden.sub(lambda found: "\0" * len(found[0]), raw) if hidden else raw
    places = {
        i + n: start + j + n
        for i, j, size in SequenceMatcher(None, old, visible, autojunk=False).get_matching_blocks()
        for n in range(size)
    }
    if any(char.isalnum() and i not in places for i, char in enumerate(old)):
        raise TablegenError(f"{where}: {old!r} is not written out plainly there; mend it by hand")
    for i1, i2, j1, j2 in _differences(old, new):
        text = _escaped(new[j1:j2], kind, quoted=around == '""')
        own = [places[i] for i in range(i1, i2) if i in places and source[places[i]] not in "\t\r\n"]
        if own:
            yield own[0], own[0] + 1, text
            yield from ((place, place + 1, "") for place in own[1:])
        else:
            place = (
                places[i1 - 1] + 1 if i1 - 1 in places else min((p for i, p in places.items() if i >= i1), default=end)
            )
            yield place, place, text


def _differences(old: str, new: str) -> list[tuple[int, int, int, int]]:
    """Word by word where the two have as many, since the words may lie in different cells."""
    before, after = (list(re.finditer(r"\S+", text)) for text in (old, new))
    pairs = [(a.span(), b.span()) for a, b in zip(before, after, strict=False)]
    found = []
    for (a, a_end), (b, b_end) in pairs if len(before) == len(after) else [((0, len(old)), (0, len(new)))]:
        if a_end - a == b_end - b:
            found += [(a + n, a + n + 1, b + n, b + n + 1) for n in range(a_end - a) if old[a + n] != new[b + n]]
            continue
        changes = SequenceMatcher(None, old[a:a_end], new[b:b_end], autojunk=False).get_opcodes()
        found += [(a + i1, a + i2, b + j1, b + j2) for tag, i1, i2, j1, j2 in changes if tag != "equal"]
    return found


def _escaped(text: str, kind: str, quoted: bool) -> str:
    if kind == "text":
        return text.replace('"', '""') if quoted else text
    if kind == "latex":
        return re.sub(r"[&%$#_{}\\]", lambda found: r"\textbackslash{}" if found[0] == "\\" else "\\" + found[0], text)
    return escape(text)
