import math
import re

import pypdfium2
import pytest

import tablegen

from .pdfs import margins, sizes, texts


def numbers(page):
    return [int(number) for number in re.findall(r"Page\s+(\d+)\s+of", page)]


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_pages_and_paper(cli, tmp_path, paper, size):
    assert cli("sheet", "factores", "--pages", "3-4,9", "--paper", paper, "--out", "s.pdf").status == 0
    assert [numbers(page) for page in texts(tmp_path / "s.pdf")] == [[3], [4], [9]]
    assert set(sizes(tmp_path / "s.pdf")) == {size}
    assert min(margins(tmp_path / "s.pdf")) >= 36


def test_an_argument_range(tmp_path):
    (path,) = tablegen.sheet("mendoza-versines", tmp_path, start="30:30", stop="32°10'")
    assert [numbers(page) for page in texts(path)] == [[31], [32], [33]]


@pytest.mark.parametrize(
    ("option", "sides"), [("two_up", [[1, 2], [3, 4], [5, 6]]), ("booklet", [[1], [2], [6, 3], [4, 5]])]
)
def test_imposition(tmp_path, option, sides):
    (path,) = tablegen.sheet("factores", tmp_path, pages="1-6", **{option: True})
    assert [numbers(page) for page in texts(path)] == sides
    assert set(sizes(path)) == {(842, 595)}
    assert min(margins(path)) >= 24


def test_large_print_is_larger_and_loses_nothing(tmp_path):
    def height(path):
        with pypdfium2.PdfDocument(path) as document:
            layer = document[0].get_textpage()
            _, bottom, _, top = layer.get_charbox(300, loose=True)
            return top - bottom

    plain, large = (tablegen.sheet("mendoza-versines", tmp_path / f"{n}.pdf", pages="41", large=n)[0] for n in (0, 1))
    assert height(large) > 1.5 * height(plain)
    assert min(margins(large)) >= 36
    cells = tablegen.diff(large, "mendoza-versines").cells
    assert (len(cells), set(cells.verdict)) == (360, {"match"})


def test_exercises_can_be_answered_from_these_pages(tmp_path):
    sheet, key = tablegen.sheet("factores", tmp_path, pages="3", exercises=10, seed=7)
    questions = re.findall(r"(Find|Interpolate) factor for a ([\d.]+)\.", texts(sheet)[-1])
    answers = re.findall(r"factor for a ([\d.]+)\. (\d,\d{5})", " ".join(texts(key)))
    assert [kind for kind, _ in questions] == ["Find"] * 5 + ["Interpolate"] * 5
    assert [a for a, _ in answers] == [a for _, a in questions]
    for a, answer in answers:
        assert 56 <= float(a) <= 58.9
        assert float(answer.replace(",", ".")) == pytest.approx(100 / float(a), abs=1.1e-5)
        assert answer not in texts(sheet)[-1]


def test_blanks_are_just_the_entries_in_the_key(tmp_path):
    sheet, key = tablegen.sheet("coimbra-hour-angle", tmp_path, pages="3", blanks=6)
    missing = tablegen.diff(sheet, "coimbra-hour-angle").cells.query("verdict != 'match'")
    assert len(missing) == 6
    for cell in missing.itertuples():
        half = math.radians(cell.arguments["hour_angle_s"] / 480)
        assert f"{2 * math.sin(half) ** 2 * 206264.806:.1f}".replace(".", ",") in texts(key)[0]


def test_the_seed_decides(tmp_path):
    def made(name, seed):
        return tablegen.sheet("brinkley-q", tmp_path / name, exercises=4, blanks=3, seed=seed)[0].read_bytes()

    assert made("a", 1) == made("b", 1) != made("c", 2)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--pages", "99"), "pages 1 to 17"),
        (("--pages", "4-3"), "expected numbers"),
        (("--from", "101", "--to", "102"), "no chosen page"),
        (("--pages", "17", "--exercises", "500"), "only 21"),
        (("--large", "--booklet"), "cannot go with"),
    ],
)
def test_refusals(cli, tmp_path, words, cause):
    status, _, err = cli("sheet", "factores", *words)
    assert (status, cause in err, list(tmp_path.iterdir())) == (2, True, [])
