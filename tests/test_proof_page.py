"""An editor's round trip in a real browser: decide, reload, export, apply."""

import pytest

import tablegen

from .samples import TANGENTS, joined, tangent_rows


@pytest.fixture
def rows():
    rows = tangent_rows()
    rows[49][1] = "1.19775"
    return rows


@pytest.fixture
def review(page, write, tmp_path):
    def open_proof(rows):
        path = write("page.txt", joined(rows))
        tablegen.diff(path, write("t.toml", TANGENTS), out=tmp_path)
        page.goto((tmp_path / "proof.html").as_uri())
        return path

    return open_proof


def export(page, path):
    with page.expect_download() as download:
        page.click("#export")
    download.value.save_as(path)
    return path


def choose(page, line):
    page.locator("#list button", has_text=f"Line {line},").click()


def test_round_trip(page, review, rows, tmp_path):
    path = review(rows)
    for line, key in ((17, "a"), (41, "k"), (50, "e")):
        choose(page, line)
        page.keyboard.press(key)
    page.keyboard.type("1.19176")
    page.keyboard.press("Enter")
    page.reload()
    assert page.inner_text("#progress") == "3 of 3 decided"
    errata = tablegen.apply(path, export(page, tmp_path / "decisions.json"), tmp_path / "new.txt")
    assert errata.values.tolist() == [[17, "0.80573", "0.30573"], [50, "1.19775", "1.19176"]]
    rows[16][1], rows[49][1] = "0.30573", "1.19176"
    assert (tmp_path / "new.txt").read_text() == joined(rows)

    page.evaluate("localStorage.clear()")
    page.reload()
    assert page.inner_text("#progress") == "0 of 3 decided"
    page.set_input_files("#import", tmp_path / "decisions.json")
    page.get_by_text("3 of 3 decided").wait_for()


def test_nothing_is_corrected_unasked(page, review, rows, tmp_path):
    path = review(rows)
    for key in "apu":
        page.keyboard.press(key)
    assert tablegen.apply(path, export(page, tmp_path / "decisions.json"), tmp_path / "new.txt").empty
    assert (tmp_path / "new.txt").read_bytes() == path.read_bytes()


def test_a_block_is_accepted_at_once(page, review, tmp_path):
    rows = tangent_rows(faults=False)
    for y in range(20, 30):
        rows[y][1:] = rows[y + 1][1:]
    path = review(rows)
    page.keyboard.press("a")
    tablegen.apply(path, export(page, tmp_path / "decisions.json"), tmp_path / "new.txt")
    assert (tmp_path / "new.txt").read_text() == joined(tangent_rows(faults=False))


def test_filters_marks_and_plot(page, review, rows):
    review(rows)
    page.uncheck("#filters [value=misread]")
    assert page.locator("#list li:visible").count() == 1
    assert "garbled" in page.inner_text("#what")
    mark = "cell => getComputedStyle(cell, '::before').content"
    marks = {page.locator(f"td.v-{verdict}").first.evaluate(mark) for verdict in ("match", "misread", "garbled")}
    assert len(marks) == 3  # Not by colour alone.
    assert page.locator("#habits svg").count() == 2


def test_markup_in_a_cell_stays_text(page, review, rows):
    rows[5][1] = "</script><img/src=x/onerror=alert(1)>"
    review(rows)
    assert page.locator("img").count() == 0
    assert "</script><img" in page.inner_text("main")
