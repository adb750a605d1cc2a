"""The examples in the pages on the Python interface run, and print what the pages show."""

import re
import shlex
from pathlib import Path

import pytest

import pycentury
from pycentury.cli.main import main

DOCS = Path(__file__).parents[2] / "docs"
EXAMPLE = re.compile(r"^```(python|sh)\n(.*?)^```\n(?:```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("docs")
    assert main(["demo", str(path / "demo")]) == 0
    return path


@pytest.mark.parametrize("page", ["tutorial.md", "api.md", "changing-the-science.md"])
def test_the_examples_of_a_page(page, folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    examples, scope = EXAMPLE.findall((DOCS / page).read_text(encoding="utf-8")), {}
    assert examples
    for language, code, shown in examples:
        if language == "python":
            exec(compile(code, page, "exec"), scope)
        else:
            assert [main(shlex.split(line)[1:]) for line in code.splitlines()] == [0] * code.count("\n")
        assert capsys.readouterr().out.split() == shown.split(), code


def test_the_reference_has_every_public_name():
    page = (DOCS / "api.md").read_text(encoding="utf-8")
    classes = (pycentury.Deck, pycentury.Result, pycentury.Simulation, pycentury.Checkpoint)
    names = [*pycentury.__all__, *(name for kind in classes for name in vars(kind) if not name.startswith("_"))]
    assert [name for name in names if not re.search(rf"[`.]{name}[`(]", page)] == []


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def temperature_efect(temperature: float) -> float: return 1.0", "no function temperature_efect"),
        ("def temperature_effect(temperature: float) -> float: return 1.0", "types of the model's own"),
        ("def temperature_effect(:", "SyntaxError"),
    ],
)
def test_wrong_science_is_explained(prairie, source, message):
    with pytest.raises(pycentury.ScienceError, match=message):
        prairie.with_science(source).run()
