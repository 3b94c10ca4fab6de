"""One drawing as a picture, for the index."""

from html import escape

from ..layout.drawing import Drawing
from .fonts import characters, font_rules


def drawing_svg(drawing: Drawing, oldstyle: bool) -> str:
    width, height = drawing.paper[:2]
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" xml:space="preserve">',
        f"<style>{font_rules(characters([drawing]), oldstyle)}</style>",
        f'<rect width="{width}" height="{height}" fill="#fffdf7"/><g stroke="#000">',
        *(f'<path d="M{r.x1:.1f} {r.y1:.1f}L{r.x2:.1f} {r.y2:.1f}" stroke-width="{r.weight}"/>' for r in drawing.rules),
        "</g>",
    ]
    for kind, texts in drawing.texts.items():
        spacing = kind.spacing * kind.size
        parts.append(
            f'<g font-family="tablegen-{kind.face}" font-size="{kind.size:.2f}" letter-spacing="{spacing:.2f}">'
        )
        parts += [f'<text x="{x:.1f}" y="{y:.1f}">{escape(text)}</text>' for x, y, text in texts]
        parts.append("</g>")
    return "\n".join([*parts, "</svg>\n"])
