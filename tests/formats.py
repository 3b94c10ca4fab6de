"""The same rows, written in every format that `diff` reads. Each writer takes rows of texts and gives bytes or text."""

import io
import zipfile
from html import escape

import openpyxl
from reportlab.pdfgen.canvas import Canvas

from .samples import joined

HEAD = ["Deg.", "Tangent", "Secant"]
PROSE = "The table of 1804 follows, in 60 rows."


def plain(separator, point="."):
    return lambda rows: (
        f"{PROSE}\n\n" + joined([HEAD, *([c.replace(".", point) for c in row] for row in rows)], separator)
    )


def quoted_csv(rows):
    return joined([HEAD, *([f'"{cell.replace(".", ",")}"' for cell in row] for row in rows)], ",")


def ruled(rows):
    return "".join(f"| {' | '.join(row)} |\n" + "+---+---+\n" * (n % 5 == 0) for n, row in enumerate([HEAD, *rows]))


def markdown(rows):
    body = [[f"**{row[0]}**", *row[1:]] for row in rows]
    return f"# Table\n\n{PROSE}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in [HEAD, ["---:"] * 3, *body])


def _tagged(rows, row, cell):
    return "".join(f"<{row}>{''.join(f'<{cell}>{escape(c)}</{cell}>' for c in r)}</{row}>\n" for r in [HEAD, *rows])


def html(rows):
    return f"<!DOCTYPE html><html><body><p>{PROSE}</p>\n<table>\n{_tagged(rows, 'tr', 'td')}</table></body></html>"


def loose_html(rows):
    return "<table>\n" + "".join(f"<tr><td>{a}<td><i>{b}</i><td>&nbsp;{c}\n" for a, b, c in rows) + "</table>"


def tei(rows):
    return (
        '<?xml version="1.0"?>\n<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader/><text><body>'
        f"<p>{PROSE}</p>\n<table>\n{_tagged(rows, 'row', 'cell')}</table></body></text></TEI>"
    )


def latex(environment):
    def writer(rows):
        body = "".join(f"{a}$^\\circ$ & {b} & ${c}$ \\\\ % row\n" for a, b, c in rows)
        head = "\\hline\n\\multicolumn{3}{c}{Tangents} \\\\\n\\hline\n"
        return f"{PROSE}\n\\begin{{{environment}}}{{|r|r|r|}}\n{head}{body}\\end{{{environment}}}\n"

    return writer


def _words(rows, skew=0.012):
    """Each text with its box on a page scanned askew, column by column as an OCR engine may give them."""
    for x in range(3):
        for y, row in enumerate(rows):
            left, top = 100 + 400 * x, round(100 + 30 * y + 400 * x * skew)
            yield row[x], left, top, left + 120, top + 22


def _page(regions):
    namespace = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"
    return f'<?xml version="1.0"?>\n<PcGts xmlns="{namespace}"><Page>\n{regions}</Page></PcGts>'


def _line(text, coords=""):
    return f"<TextLine>{coords}<TextEquiv><Unicode>{escape(text)}</Unicode></TextEquiv></TextLine>"


def page_cells(cell):
    def writer(rows):
        cells = [cell.format(y=y, x=x, line=_line(row[x])) + "\n" for x in range(3) for y, row in enumerate(rows)]
        return _page(f"<TableRegion>\n{''.join(cells)}</TableRegion>")

    return writer


def page_lines(rows):
    lines = [_line(t, f'<Coords points="{a},{b} {c},{b} {c},{d} {a},{d}"/>') + "\n" for t, a, b, c, d in _words(rows)]
    return _page(f"<TextRegion>\n{''.join(lines)}</TextRegion>")


def alto(rows):
    lines = "".join(
        f'<TextLine><String HPOS="{a}" VPOS="{b}" WIDTH="{c - a}" HEIGHT="{d - b}" CONTENT="{escape(t)}"/></TextLine>\n'
        for t, a, b, c, d in _words(rows)
    )
    namespace = "http://www.loc.gov/standards/alto/ns-v4#"
    return f'<alto xmlns="{namespace}"><Layout><Page><PrintSpace>\n{lines}</PrintSpace></Page></Layout></alto>'


def hocr(rows):
    words = "".join(
        f"<span class='ocrx_word' title='bbox {a} {b} {c} {d}; x_wconf 91'>{escape(t)}</span>\n"
        for t, a, b, c, d in _words(rows)
    )
    return f"<html><body><div class='ocr_page' title='bbox 0 0 2000 3000'>\n{words}</div></body></html>"


def pdf(rows):
    canvas = Canvas(stream := io.BytesIO(), pagesize=(700, 1000))
    for text, left, top, *_ in _words(rows, 0):
        canvas.drawString(left / 2, 1000 - top / 2, text)
    canvas.showPage()
    canvas.save()
    return stream.getvalue()


def _number(text):
    try:
        return float(text)
    except ValueError:
        return text


def xlsx(rows):
    book = openpyxl.Workbook()
    for row in [[PROSE], [], HEAD, *rows]:
        book.active.append([_number(str(text)) for text in row])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def archive(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, content in members.items():
            zipped.writestr(name, content)
    return stream.getvalue()


def ods(rows):
    def cell(text):
        value = "" if isinstance(_number(text), str) else f' office:value="{_number(text)}"'
        return f"<table:table-cell{value}><text:p>{text[:4] if value else text}</text:p></table:table-cell>"

    rest = '<table:table-cell table:number-columns-repeated="16000"/>'
    blank = '<table:table-row table:number-rows-repeated="{}">' + rest + "</table:table-row>"
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}{rest}</table:table-row>" for row in [HEAD, *rows])
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="One">'
        f"{blank.format(2)}{body}{blank.format(1_000_000)}</table:table></office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    return archive({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


TEXTS = {
    "tabs": plain("\t"),
    "spaces": plain("   "),
    "spaces-and-commas": plain(" ", ","),
    "csv": plain(","),
    "semicolons": plain(";", ","),
    "quoted-csv": quoted_csv,
    "ruled": ruled,
    "markdown": markdown,
    "html": html,
    "loose-html": loose_html,
    "tei": tei,
    "tabular": latex("tabular"),
    "array": latex("array"),
    "page-cells": page_cells('<TableCell row="{y}" col="{x}">{line}</TableCell>'),
    "page-roles": page_cells(
        '<TextRegion><Roles><TableCellRole rowIndex="{y}" columnIndex="{x}"/></Roles>{line}</TextRegion>'
    ),
    "page-lines": page_lines,
    "alto": alto,
    "hocr": hocr,
}
BINARIES = {"xlsx": xlsx, "ods": ods, "pdf": pdf}
