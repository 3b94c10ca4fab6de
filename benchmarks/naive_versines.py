"""The script that a user would write for the versines: a 50-digit mpmath loop, and one platypus Table to a page."""

import sys

import mpmath
from reportlab.lib.pagesizes import A4
from reportlab.platypus import PageBreak, SimpleDocTemplate, Table

mpmath.mp.dps = 50
versines = [int(mpmath.nint(10**6 * (1 - mpmath.cos(mpmath.pi * n / 64_800)))) for n in range(64_801)]
style = [
    ("FONTSIZE", (0, 0), (-1, -1), 8),
    ("ALIGN", (0, 0), (-1, -1), "RIGHT"),
    ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
    ("BOX", (0, 0), (-1, -1), 0.5, "black"),
]
story: list[object] = []
for degree in range(180):
    rows: list[list[object]] = [[f"{degree}°", *range(0, 60, 10)]]
    for minute in range(61 if degree == 179 else 60):
        first = 360 * degree + 6 * minute
        rows.append([minute, *(f"{value / 10**4:.4f}" for value in versines[first : first + 6])])
    story += [Table(rows, rowHeights=10.5, style=style), PageBreak()]
SimpleDocTemplate(sys.argv[1], pagesize=A4).build(story[:-1])
