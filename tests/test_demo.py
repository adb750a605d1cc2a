import pytest
from click.testing import CliRunner

import example_sites
from pycentury.cli.demo import demo


def invoke(*words):
    return CliRunner().invoke(demo, [str(word) for word in words], catch_exceptions=False)


def table_row(output, schedule, year):
    rows = (line.split() for line in output.splitlines())
    return next([float(cell) for cell in row[2:]] for row in rows if row[:2] == [schedule, str(year)])


def test_demo_runs_the_prairie_chain(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = invoke()

    assert result.exit_code == 0, result.output
    assert "pycentury -s base -N base -e spinup" in result.output
    assert "list100 example1 example1 outvars.txt" in result.output
    assert "somsc" in (tmp_path / "demo" / "example1.lis").read_text()
    # Soil C, grain and N2O of the original program, in the table's units.
    assert table_row(result.output, "example1", 2001) == pytest.approx([40.8, 9.4, 2.00], rel=0.02)


def test_demo_can_be_run_again(tmp_path):
    folder = tmp_path / "a new" / "folder"
    first = invoke(folder, "--site", "rice")
    (folder / "soils.in").unlink()
    second = invoke(folder, "--site", "rice")

    assert (first.exit_code, second.exit_code) == (0, 0)
    assert "CH4" in first.output
    assert table_row(second.output, "example1", 2012) == table_row(first.output, "example1", 2012)


@pytest.mark.parametrize("name", ["crop.100", "example1.sch", "base.bin", "summary.out"])
def test_demo_leaves_the_users_files_alone(tmp_path, name):
    (tmp_path / name).write_text("mine")
    result = invoke(tmp_path)

    assert result.exit_code == 1
    assert name in result.output
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def test_demo_says_when_it_cannot_make_the_folder(tmp_path):
    (tmp_path / "file").touch()
    result = invoke(tmp_path / "file" / "demo")

    assert result.exit_code == 1
    assert "cannot be written" in result.output


def test_demo_stops_at_a_run_that_fails(tmp_path, monkeypatch):
    broken = example_sites.files("rice") | {"soils.in": b"not a soil"}
    monkeypatch.setattr(example_sites, "files", lambda site: broken)
    result = invoke(tmp_path, "--site", "rice")

    assert result.exit_code == 1
    assert "list100" not in result.output
