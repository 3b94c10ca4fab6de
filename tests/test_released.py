"""What was released keeps working: the interface, and the files that users have stored."""

import inspect
import json
from dataclasses import fields
from pathlib import Path

import tablegen
from tablegen.cli import tablegen as commands

from .samples import TANGENTS

STORED = Path(__file__).parent / "stored"


def options(command, path=""):
    yield from (f"{path} {name}".strip() for parameter in command.params for name in parameter.opts if name[0] == "-")
    for name, inner in getattr(command, "commands", {}).items():
        yield from options(inner, f"{path} {name}")


def interface():
    """One line for each option, each field, and each argument with its position and default."""
    yield from options(commands)
    for name in tablegen.__all__:
        item = getattr(tablegen, name)
        if inspect.isfunction(item):
            for position, parameter in enumerate(inspect.signature(item).parameters.values()):
                place = position if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else "*"
                yield f"{name}({place}: {parameter.replace(annotation=parameter.empty)})"
        elif not issubclass(item, Exception):
            yield from (f"{name}.{field.name}" for field in fields(item))
        yield name


def test_the_interface_has_lost_nothing():
    assert set((STORED / "interface.txt").read_text(encoding="utf-8").splitlines()) - set(interface()) == set()


def test_a_definition_of_version_1():
    printed = tablegen.value(STORED / "definition-1.toml", {"angle": 30, "n": 4}).printed
    # The part is (sin 60° − sin 30°) / 2 / 30, in millionths.
    assert printed.tolist() == [",250 000", "6990", "30° 7′,5", "6100"]
    assert len(tablegen.entries(STORED / "definition-1.toml")) == 4 * 2 * 4


def test_decisions_of_version_1(tmp_path):
    decisions, text = STORED / "page.txt.decisions.json", (STORED / "page.txt").read_text()
    tablegen.apply(STORED / "page.txt", decisions, tmp_path / "new.txt")
    assert [item["decision"] for item in json.loads(decisions.read_text())["decisions"]] == ["accept", "keep", "edit"]
    assert (tmp_path / "new.txt").read_text() == text.replace("0.80573", "0.30573").replace("1.19775", "1.19176")


def test_the_page_imports_decisions_of_version_1(page, write, tmp_path):
    tablegen.diff(STORED / "page.txt", write("t.toml", TANGENTS), out=tmp_path)
    page.goto((tmp_path / "proof.html").as_uri())
    page.set_input_files("#import", STORED / "page.txt.decisions.json")
    page.get_by_text("3 of 3 decided").wait_for()
    assert page.locator("td[data-read='1.19176']").count() == 1
