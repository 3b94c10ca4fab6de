"""The site's front page."""

from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from .fonts import font_rules
from .templating import fill


def index_html(records: Sequence[Mapping[str, Any]]) -> str:
    headings = "Tables, recomputed" + "".join(record["card"]["title"] for record in records)
    return fill("index.html", records=records, fonts=Markup(font_rules({"roman": headings}, oldstyle=True)))
