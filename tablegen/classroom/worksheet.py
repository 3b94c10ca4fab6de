"""A worked problem as a form, filled in or blank, followed by just the table pages that it opens."""

from collections.abc import Sequence
from pathlib import Path

from .. import files
from ..errors import TablegenError
from ..layout.measure import paper_named
from ..layout.page import Book, Line
from ..methods.desk import Step, Working, open_volume
from .forms import SPACE, Field, form


def write_worksheet(work: Working, path: Path, blank: bool, paper: str) -> Path:
    if path.suffix.lower() not in (".pdf", ".html"):
        raise TablegenError(f"{path}: a worksheet's name must end in .pdf or .html")
    size = paper_named(paper)
    items = [_item(step, blank) for step in work.steps + ([] if blank else work.conclusion())]
    columns = [Field("Step", 26), Field("Value", 9, "value"), Field("Where it is found", 29)]
    signed = "Set by tablegen. Table pages are numbered at their foot."
    pages = form([Line(work.title, "title")], columns, items, 30 if blank else 56, signed, spaced=blank)
    for table, numbers in work.opened.items():
        pages += [page for page in open_volume(table).book.pages if page.number in numbers]
    book = Book(work.title, pages, oldstyle=any(table.oldstyle for table in work.opened), uniform=False)
    if path.suffix.lower() == ".pdf":
        from ..render.pdf import book_pdf

        return files.write(path, book_pdf(book, size))
    from ..render.html import book_html

    return files.write(path, book_html(book, size))


def _item(step: Step, blank: bool) -> Sequence[str] | str:
    if step.kind == "heading":
        return step.prompt if blank else step.title
    if not blank or step.kind == "given":
        return step.title, step.text, step.source
    return step.prompt, SPACE, step.table or (step.note if step.kind == "ordinary" else "")
