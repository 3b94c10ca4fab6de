"""An editor's round trip in a real browser: decide, reload, export, apply."""

import json
import math
from pathlib import Path

import pytest
from playwright.sync_api import expect

import tablegen

from .samples import TANGENTS, definition, joined, tangent_rows

STORED = Path(__file__).parent / "stored"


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


def decided(page, folder):
    decisions = json.loads(export(page, folder / "decisions.json").read_text())["decisions"]
    return [(each["line"], each["decision"], each["replacement"], each.get("basis")) for each in decisions]


def reload(page):
    """Chromium hands what a file's page stores to another process, and on a busy machine a reload may overtake that."""
    page.wait_for_timeout(300)
    page.reload()


def press(page, keys):
    page.keyboard.type(keys)


def choose(page, line):
    page.locator("#list button", has_text=f"Line {line},").click()


def test_round_trip(page, review, rows, tmp_path):
    path = review(rows)
    for line, key in ((17, "a"), (41, "k"), (50, "e")):
        choose(page, line)
        page.keyboard.press(key)
    page.keyboard.type("1.19176")
    page.keyboard.press("Enter")
    reload(page)
    assert page.inner_text("#progress") == "3 of 3 decided"
    errata = tablegen.apply(path, export(page, tmp_path / "decisions.json"), tmp_path / "new.txt")
    assert errata.values.tolist() == [[17, "0.80573", "0.30573"], [50, "1.19775", "1.19176"]]
    rows[16][1], rows[49][1] = "0.30573", "1.19176"
    assert (tmp_path / "new.txt").read_text() == joined(rows)

    page.evaluate("localStorage.clear()")
    reload(page)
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
    assert {basis for *_, basis in decided(page, tmp_path)} == {"recomputed"}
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


def test_markup_in_a_cell_or_a_note_stays_text(page, review, rows):
    rows[5][1] = "</script><img/src=x/onerror=alert(1)>"
    review(rows)
    choose(page, 6)
    press(page, "lc<img src=x>\n")
    assert page.locator("img").count() == 0
    assert "</script><img" in page.inner_text("main")
    assert "<img src=x>" in page.inner_text("#decided")


def test_the_three_decisions_are_kept_apart(page, review, rows, tmp_path):
    path = review(rows)
    for line, keys in ((17, "cA broken 3?\nb"), (41, "t"), (50, "i")):
        choose(page, line)
        press(page, keys)
    reload(page)
    stored = json.loads((STORED / "page.txt.decisions-2.json").read_text())
    assert json.loads(export(page, tmp_path / "decisions.json").read_text()) == stored
    assert [(d["decision"], d["replacement"], d.get("basis"), d.get("note")) for d in stored["decisions"]] == [
        ("misprint", "0.30573", "suggested", "A broken 3?"),
        ("misreading", "1.32501", "suggested", None),
        ("illegible", "1.19775", None, None),
    ]
    errata = tablegen.apply(path, STORED / "page.txt.decisions-2.json", tmp_path / "new.txt")
    assert errata.values.tolist() == [[41, "1.3250l", "1.32501"]]


def test_decisions_of_version_1_left_in_the_browser(page, review, rows, tmp_path):
    review(rows)
    old = (STORED / "page.txt.decisions.json").read_text()
    page.evaluate("old => localStorage.setItem(`tablegen-decisions-${JSON.parse(old).sha256}`, old)", old)
    reload(page)
    assert decided(page, tmp_path) == [
        (17, "misreading", "0.30573", None),
        (41, "keep", "1.3250l", None),
        (50, "misreading", "1.19176", "typed"),
    ]


def test_a_faulty_file_of_decisions_changes_nothing(page, review, rows, write):
    review(rows)
    file = json.loads((STORED / "page.txt.decisions-2.json").read_text())
    file["decisions"][2]["decision"] = "perhaps"
    page.set_input_files("#import", write("faulty.json", json.dumps(file)))
    page.get_by_text("Not imported: decision 3 is faulty").wait_for()
    assert page.inner_text("#progress") == "0 of 3 decided"


def test_a_kind_is_previewed_decided_and_undone_at_once(page, review, tmp_path):
    sound, rows = tangent_rows(faults=False), tangent_rows(faults=False)
    for y in range(3, 40, 6):
        rows[y][2] = rows[y][2].replace("1", "I", 1)
    rows[49][1] = "1.19775"
    review(rows)
    press(page, "s")
    assert page.inner_text("#preview h2") == "I for 1, where the result then agrees with the formula: 7 cells"
    page.locator(".specimen", has_text="angle 10°").click()
    press(page, "a")
    assert decided(page, tmp_path) == [(y + 1, "misreading", sound[y][2], "suggested") for y in (3, 15, 21, 27, 33, 39)]
    press(page, "u")
    assert page.inner_text("#progress") == "0 of 8 decided"


def test_a_kind_owns_to_the_figures_that_the_formula_supplies(page, review, tmp_path):
    sound, rows = tangent_rows(faults=False), tangent_rows(faults=False)
    for y in (10, 20, 30):
        rows[y][2] = rows[y][2][:3] + "~" + rows[y][2][5:]
    review(rows)
    press(page, "s")
    assert "does not bear out every figure" in page.inner_text("#preview")
    assert "3 with recomputed figures" in page.inner_text("#actions")
    press(page, "a")
    assert decided(page, tmp_path) == [(y + 1, "misreading", sound[y][2], "recomputed") for y in (10, 20, 30)]


def test_a_speck_is_no_part_of_a_reading(page, review, tmp_path):
    rows = tangent_rows(faults=False)
    rows[40][2] = "1.32'50l"
    review(rows)
    press(page, "a")
    assert decided(page, tmp_path) == [(41, "misreading", "1.32501", "suggested")]


def test_an_absent_cell_is_a_gap_until_its_reading_is_typed(page, review, tmp_path):
    rows = tangent_rows(faults=False)
    rows[29][1] = ""
    path = review(rows)
    press(page, "a")
    assert decided(page, tmp_path) == [(30, "keep", "", None)]
    press(page, "t0.57735\n")
    assert decided(page, tmp_path) == [(30, "misreading", "0.57735", "typed")]
    with pytest.warns(tablegen.TablegenWarning, match=r"passed over 1 reading \(line 30\)"):
        assert tablegen.apply(path, tmp_path / "decisions.json", tmp_path / "new.txt").empty


def test_broken_lines_are_set_in_the_tables_rows(page, review):
    rows = tangent_rows()
    rows[16:17] = [rows[16][:2], rows[16][2:]]
    del rows[25]
    review(rows)
    choose(page, 17)
    assert page.locator("thead th").all_inner_texts() == ["line", "angle", "tan", "sec"]
    laid_out = page.locator("tbody tr")
    assert laid_out.nth(16).inner_text().split() == ["17", "17", "0.80573", "0.30573", "1.04569"]
    assert laid_out.nth(16).locator("mark").all_inner_texts() == ["8", "3"]
    assert laid_out.nth(24).inner_text().split() == ["–", "25°", "0.46631", "1.10338"]
    press(page, "l")
    assert "17 17 0.80573\n18 1.04569" in page.inner_text("#source")


def test_a_long_grid_has_its_heads_and_is_drawn_only_where_it_is_seen(page, write, tmp_path):
    rows = [[str(n), *(f"{math.log10(n + k):.6f}" for k in range(10))] for n in range(1000, 5000, 10)]
    rows[390][4] = "3.690962"  # log 4903 is 3.690462.
    tablegen.diff(write("logs.txt", joined(rows)), write("t.toml", definition("log10(x)", 6, 1000, 4999)), out=tmp_path)
    page.goto((tmp_path / "proof.html").as_uri())
    press(page, "v")
    expect(page.locator("td.here")).to_be_in_viewport()
    assert page.locator("table:has(.here) thead th").nth(5).inner_text().split() == ["y", "+3"]
    assert page.locator("tbody tr").count() < len(rows) / 2


def test_a_proof_by_differences(page, write, tmp_path):
    tablegen.diff(write("page.txt", joined(tangent_rows())), smooth=True, out=tmp_path)
    page.goto((tmp_path / "proof.html").as_uri())
    choose(page, 17)
    assert page.inner_text("#evidence").split() == ["The", "file", "has", "0.80573", "By", "differences", "0.30573"]
    assert page.locator("tr:has(.here) td").last.inner_text() == "1.04569"
