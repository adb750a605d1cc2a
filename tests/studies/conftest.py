"""A folder with two sites whose runs are only a few years long."""

import pytest

import example_sites

SITES = """\
&site name = 'dry', folder = 'dry', library = 'library', schedules = 'history', weight = 1 /
&site name = 'wet', folder = 'wet', library = 'library', schedules = 'history', weight = 3 /
&scenario name = 'usual', schedules = 'trial' /
&scenario name = 'less N', schedules = 'trial', changes = 'fert.N15.FERAMT(1) = 5' /
&parameter name = 'fix.DEC5(2)', lower = 0.05, upper = 0.3 /
&output variable = 'somsc' /
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working directory. `history` runs 2001, and `trial` 2002 and 2003."""
    files = example_sites.files("prairie")
    schedule = files["example1.sch"].decode().replace("\r\n", "\n")
    own = {name: files.pop(name) for name in ("prairie.100", "prairie.wth", "soils.in")}
    days = [line for line in own["prairie.wth"].splitlines() if line.split()[2:3] in ([b"2001"], [b"2002"])]
    own["prairie.wth"] = b"\n".join(days) + b"\n"
    own["history.sch"] = schedule.replace("2012 ", "2001 ").encode()
    own["trial.sch"] = schedule.replace("2001 ", "2002 ").replace("2012 ", "2003 ").encode()
    wet = own | {"prairie.wth": b"".join(_wetter(line) for line in days)}
    for name, content in {"library": files, "dry": own, "wet": wet}.items():
        (tmp_path / name).mkdir()
        for file, data in content.items():
            (tmp_path / name / file).write_bytes(data)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def _wetter(line):
    *start, rain = line.split()[:7]
    return b" ".join([*start, b"%.2f\n" % (1.5 * float(rain))])


@pytest.fixture
def study(folder):
    """Writes study.nml, by default with two sites, two scenarios, a parameter and an output before the text."""

    def write(text="", start=SITES):
        (folder / "study.nml").write_text(start + text, encoding="utf-8")
        return "study.nml"

    return write
