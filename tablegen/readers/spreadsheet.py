"""xlsx and ods workbooks. A token's line is its row, and its part is the sheet."""

import datetime
import io
import warnings
import zipfile
import zlib
from collections.abc import Iterator

from .. import limits
from .document import Row, Token, Unreadable, ruled_row
from .markup import Element, feed, guarded_parser, parse_xml

_CHUNK = 2**20
_LONGEST_REPEAT = 1000


def read(data: bytes) -> tuple[str, list[Row]]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise Unreadable(f"unpacks to more than the limit of {limits.UNPACKED_BYTES // 2**20} MB")
        names = archive.namelist()
        if "content.xml" in names:
            return "ods", list(_ods(parse_xml(archive.read("content.xml").decode(errors="replace"))))
        if not any(name.startswith("xl/") for name in names):
            raise Unreadable("is a zip archive, but no xlsx or ods workbook; unpack it, or save it as text or HTML")
        for name in names:
            _inspect(archive, name)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError) as error:
        raise Unreadable(f"is a damaged or locked workbook ({error}); save it again") from None
    return "xlsx", _xlsx(data)


def _inspect(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse entities, deep nesting and too many elements before openpyxl sees them."""
    parser, depth, count = guarded_parser(), 0, 0

    def enter(*_: object) -> None:
        nonlocal depth, count
        depth, count = depth + 1, count + 1
        if depth > limits.NESTING or count > 3 * limits.TOKENS:
            raise Unreadable(f"elements pass the limits of {limits.NESTING} deep and {limits.TOKENS:,} cells")

    def leave(*_: object) -> None:
        nonlocal depth
        depth -= 1

    parser.StartElementHandler, parser.EndElementHandler = enter, leave
    with archive.open(name) as stream:
        if name.endswith(".vml") or not stream.read(8).lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<"):
            return
        stream.seek(0)
        try:
            while chunk := stream.read(_CHUNK):
                feed(parser, chunk, final=False)
        except Unreadable as error:
            raise Unreadable(f"{name}: {error}") from None


def _xlsx(data: bytes) -> list[Row]:
    import openpyxl

    rows, scanned = [], 0
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
                    if (scanned := scanned + len(values) + 1) > 4 * limits.TOKENS:
                        raise Unreadable(
                            f"sheet {sheet.title}, row {line}: more cells than the limit of {limits.TOKENS:,}"
                        )
                    cells = [Token(_shown(value), x, line) for x, value in enumerate(values) if value is not None]
                    rows += [ruled_row(cells, sheet.title if len(book.worksheets) > 1 else "")] if cells else []
    except Unreadable:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged file.
        raise Unreadable(f"is a damaged workbook ({error}); save it again") from None
    return rows


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def _ods(root: Element) -> Iterator[Row]:
    sheets, count = list(root.find("table")), 0
    for sheet in sheets:
        line = 1
        for row in sheet.find("table-row"):
            cells, place = [], 0
            for cell in row.find("table-cell", "covered-table-cell"):
                repeats = cell.count("number-columns-repeated")
                if text := _ods_text(cell):
                    cells += [Token(text, place + i, line) for i in range(min(repeats, _LONGEST_REPEAT))]
                place += repeats
            repeats = row.count("number-rows-repeated")
            if (count := count + len(cells) * repeats) > limits.TOKENS:
                raise Unreadable(
                    f"sheet {sheet.get('name')}, row {line}: more cells than the limit of {limits.TOKENS:,}"
                )
            for i in range(repeats if cells else 0):
                yield ruled_row(
                    (c._replace(line=line + i) for c in cells), sheet.get("name") if len(sheets) > 1 else ""
                )
            line += repeats


def _ods_text(cell: Element) -> str:
    """A number's stored value, since its display may be rounded; otherwise the text."""
    try:
        return _shown(float(cell.get("value")))
    except ValueError:
        return cell.text().strip()
