"""Pages in the manner of other books, computed here in floating point. Each gives a definition and rows of cells.

A `Value` is a cell that holds an entry, or its last figures. Everything else is a label, a heading or a bystander.
"""

from math import asin, atan, cos, degrees, log, log10, radians, sin, sqrt, tan


class Value(str):
    pass


def define(arguments, columns):
    """From the keys of each section, parted by semicolons."""
    sections = [("argument", keys) for keys in arguments] + [("column", keys) for keys in columns]
    return 'id = "book"\n' + "".join(f"[[{kind}]]\n" + keys.replace("; ", "\n") + "\n" for kind, keys in sections)


def span(name, first, last, step=1, unit="none"):
    return f'name = "{name}"; from = {first}; to = {last}; step = {step}; unit = "{unit}"'


def column(name, formula, places, more=""):
    return f'name = "{name}"; formula = "{formula}"; places = {places}; {more}'


def sixties(unit):
    return f'notation = "sexagesimal"; unit = "{unit}"'


def seven_figure_logarithms():
    """Ten to a row, the first three figures only where they change, and a mean difference."""
    rows, before = [["N.", *"0123456789", "Diff."]], ""
    for n in range(3400, 3450):
        logs = [f"{log10(10 * n + i):.7f}"[2:] for i in range(10)]
        first = logs[0][3:] if logs[0][:3] == before else f"{logs[0][:3]} {logs[0][3:]}"
        rest = [Value("*" * (each[:3] != logs[0][:3]) + each[3:]) for each in logs[1:]]
        rows.append([str(n), Value(first), *rest, str(round(434294.5 / n))])
        before = logs[0][:3]
    return define([span("n", 10000, 99999)], [column("log", "log10(n)", 7, 'notation = "mantissa"')]), rows


def _trigonometric_page():
    rows = [["23", "Degrees"], ["M.", "Sine", "Tang.", "Cotang.", "Cosine", "M."]]
    for minute in range(61):
        x = radians(23 + minute / 60)
        logs = [Value(f"{10 + log10(f):.6f}") for f in (sin(x), tan(x), 1 / tan(x), cos(x))]
        rows.append([str(minute), *logs, str(60 - minute)])
    return [*rows, ["66", "Degrees"]]


def four_functions():
    columns = [column(f"log_{f}", f"10 + log10({f}(x))", 6) for f in ("sin", "cos", "tan", "cot")]
    return define([span("x", 1, 2700, 1, "arcmin")], columns), _trigonometric_page()


def semiquadrantal():
    """The same page, defined as two functions of the whole quadrant, half of it read upwards."""
    columns = [column(f"log_{f}", f"10 + log10({f}(x))", 6) for f in ("sin", "tan")]
    return define([span("x", 1, 5399, 1, "arcmin")], columns), _trigonometric_page()


def traverse():
    rows = [["Dist.", *(f"{course}°" for course in range(21, 25))], ["", *["Lat.", "Dep."] * 4]]
    for d in range(1, 51):
        rows.append([str(d), *(Value(f"{d * f(radians(c)):05.2f}") for c in range(21, 25) for f in (cos, sin))])
    columns = [column("lat", "d * cos(c)", 2), column("dep", "d * sin(c)", 2)]
    return define([span("d", 1, 100), span("c", 1, 45, 1, "deg")], columns), rows


def dip():
    feet = [*range(1, 21), *range(22, 41, 2), *range(45, 101, 5)]
    cells = [[str(h), Value("{}' {}\"".format(*divmod(round(58.8 * sqrt(h)), 60)))] for h in feet]
    rows = [["Feet", "Dip"] * 3, *([*a, *b, *c] for a, b, c in zip(cells[:14], cells[14:28], cells[28:], strict=True))]
    return define(
        [f'name = "h"; values = {feet}'], [column("dip", "58.8*arcsec * sqrt(h)", 1, sixties("arcmin"))]
    ), rows


def proportional_logarithms():
    """Minutes across, seconds down, and no characteristic once it is 0."""
    rows = [["S.", *(f"0° {minute}'" for minute in range(14, 23))]]
    for second in range(60):
        logs = [f"{log10(10800 / (60 * minute + second)):.4f}" for minute in range(14, 23)]
        rows.append([str(second), *(Value(each.removeprefix("0.")) for each in logs)])
    return define([span("t", 1, 10800, 1, "arcsec")], [column("log", "log10(3*deg / t)", 4)]), rows


def signed_equation():
    def cell(x):
        seconds = round(460 * sin(radians(x)) - 592 * sin(radians(2 * x + 20)))
        return [str(x), Value("{}{}m {:02}s".format("+-"[seconds < 0], *divmod(abs(seconds), 60)))]

    rows = [[*cell(x), *cell(x + 120), *cell(x + 240)] for x in range(0, 120, 4)]
    formula = "(460*sin(x) - 592*sin(2*x + 20*deg)) * s"
    return define([span("x", 0, 356, 4, "deg")], [column("e", formula, 1, sixties("min"))]), rows


def chords():
    """In the notation of historians of astronomy: 84;51,10."""
    rows = []
    for half in range(1, 61):
        chord = round(432000 * sin(radians(half / 4)))
        rows.append([f"{half // 2};{30 * (half % 2)}", Value(f"{chord // 3600};{chord // 60 % 60},{chord % 60}")])
    return define([span("x", 0.5, 180, 0.5, "deg")], [column("c", "120*sin(x/2)", 2, 'notation = "sexagesimal"')]), rows


def meridional_parts():
    """Degrees across, minutes down at both sides, and whole numbers."""
    rows = [["M.", *(f"{degree}°" for degree in range(56, 66)), "M."]]
    for minute in range(60):
        parts = [60 * degrees(log(tan(radians(45 + degree / 2 + minute / 120)))) for degree in range(56, 66)]
        rows.append([str(minute), *(Value(round(part)) for part in parts), str(minute)])
    return define(
        [span("x", 0, 5000, 1, "arcmin")], [column("m", "log(tan(45*deg + x/2))", 0, 'unit = "arcmin"')]
    ), rows


def powers():
    rows = [
        [str(n), *map(Value, (n * n, f"{n**3:,}", f"{sqrt(n):.7f}", f"{n ** (1 / 3):.6f}", f"{1 / n:.9f}"[1:]))]
        for n in range(451, 501)
    ]
    functions = (("n**2", 0), ("n**3", 0), ("sqrt(n)", 7), ("cbrt(n)", 6), ("1/n", 9))
    return define([span("n", 1, 1000)], [column(f"c{i}", *function) for i, function in enumerate(functions)]), rows


def amplitudes():
    """Degrees and minutes parted by a point, and nothing where the Sun does not set."""
    rows = [["Lat.", *(f"{declination}°" for declination in range(17, 25))]]
    for latitude in range(30, 71):
        sines = [sin(radians(declination)) / cos(radians(latitude)) for declination in range(17, 25)]
        minutes = [round(60 * degrees(asin(min(sine, 1)))) for sine in sines if sine < 1 + 1e-12]
        rows.append([str(latitude), *(Value("{}.{:02}".format(*divmod(each, 60))) for each in minutes)])
    arguments = [span("lat", 0, 70, 1, "deg"), span("dec", 1, 24, 1, "deg")]
    return define(arguments, [column("a", "asin(sin(dec) / cos(lat))", 1, sixties("deg"))]), rows


def right_ascensions():
    """By signs of thirty degrees, with each field in a cell of its own."""
    rows = [["Deg.", "Aries", "Taurus", "Gemini"]]
    for degree in range(30):
        seconds = [round(240 * degrees(atan(cos(radians(23.5)) * tan(radians(degree + x))))) for x in (0, 30, 60)]
        fields = [(str(each // 3600), str(each // 60 % 60), Value(each % 60)) for each in seconds]
        rows.append([str(degree), *(field for entry in fields for field in entry)])
    return define([span("x", 0, 89, 1, "deg")], [column("ra", "atan(cos(23.5*deg)*tan(x))", 2, sixties("hour"))]), rows


def interest():
    """The second argument runs down the page."""
    rates = (2.5, 3, 3.5, 4, 4.5, 5)
    rows = [["Years", "2½", "3", "3½", "4", "4½", "5"]]
    rows += [[str(n), *(Value(f"{(1 + r / 100) ** n:.6f}") for r in rates)] for n in range(1, 41)]
    return define([span("r", 2, 6, 0.5), span("n", 1, 100)], [column("a", "(1 + r/100)**n", 6)]), rows


BOOKS = (
    *(seven_figure_logarithms, four_functions, semiquadrantal, traverse, dip, proportional_logarithms),
    *(signed_equation, chords, meridional_parts, powers, amplitudes, right_ascensions, interest),
)
