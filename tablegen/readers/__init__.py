"""Reading a transcription in any format, which is recognised by its content."""

import hashlib
import os
import re
from collections.abc import Iterable
from pathlib import Path

from .. import files, limits
from ..errors import TablegenError
from . import latex, listing, text
from .document import Document, Row, Token, Unreadable

__all__ = ["Document", "Row", "Token", "read"]

_IMAGE = "is an image; tablegen reads text, so run OCR on it first (tesseract, for example)"
_REFUSED = {
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00\x00\x00\x00|....jP  |AT&TFORM": _IMAGE,
    rb"\xd0\xcf\x11\xe0": "is an old or locked Office file; save it as xlsx, ods or CSV",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf": "is a compressed archive; unpack it first",
}
_ROOT = re.compile(
    r"(?s)[\ufeff\s]*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE[^\[>]*+(?:\[.*?\])?\s*>\s*+)*+<(?:\w+:)?(\w+)"
)
_HTML = re.compile(r"(?i)<(?:table|html|body|pre)[\s>]")


def read(path: files.StrPath) -> Document:
    data = files.read_bytes(path, limits.FILE_BYTES)
    rows, count = [], 0
    try:
        kind, found = _recognise(data, Path(path).suffix.lower())
        for row in found:
            rows += [row] if row.tokens else []
            if (count := count + len(row.tokens)) > limits.TOKENS:
                raise Unreadable(f"line {row.tokens[0].line}: more words than the limit of {limits.TOKENS:,}")
        if not rows:
            raise Unreadable("is empty: it holds no text to check")
    except Unreadable as error:
        raise TablegenError(f"{path}: {error}") from None
    rows = listing.widened(rows) if listing.is_listing(rows[0]) else rows
    return Document(os.fspath(path), kind, rows, hashlib.sha256(data).hexdigest(), kind not in ("xlsx", "ods", "pdf"))


def _recognise(data: bytes, suffix: str) -> tuple[str, Iterable[Row]]:
    for signature, cause in _REFUSED.items():
        if re.match(signature, data, re.DOTALL):
            raise Unreadable(cause)
    if data.startswith(b"PK\x03\x04"):
        from . import spreadsheet

        return spreadsheet.read(data)
    if b"%PDF-" in data[:1024]:
        from . import pdf

        return "pdf", pdf.read(data)
    source, _ = files.decode(data)
    if len(re.findall("[\x00-\x08\x0e-\x19]", source[:4096])) > 2 + len(source[:4096]) // 50:
        raise Unreadable("is a binary file of an unknown kind; save the transcription as text, CSV or xlsx")
    root = found[1].lower() if (found := _ROOT.match(source[:100_000])) else ""
    declared = source.lstrip("\ufeff \t\r\n").startswith("<?xml")
    if root in ("alto", "pcgts", "tei", "teicorpus") or declared or _HTML.search(source) or "ocr_" in source[:10_000]:
        return _marked_up(source, suffix, root, declared)
    if latex.BEGIN.search(source):
        return "latex", latex.read(source, suffix)
    return "text", text.read(source, suffix)


def _marked_up(source: str, suffix: str, root: str, declared: bool) -> tuple[str, Iterable[Row]]:
    from . import html, ocr
    from .markup import parse_html, parse_xml

    if root == "alto":
        return "alto", ocr.alto(parse_xml(source), source)
    if root == "pcgts":
        return "page", ocr.page_xml(parse_xml(source))
    if root.startswith("tei") or (declared and root != "html"):
        return "tei", html.read(parse_xml(source), source)
    if re.search(r"""class\s*=\s*["']?ocrx?_(word|line)""", source):
        return "hocr", ocr.hocr(parse_html(source))
    return "html", html.read_mixed(parse_html(source), source, suffix)
