"""Real processes, some of them killed, give the table that one process gives."""

import json
import subprocess
import sys
import time

import pandas as pd
import psutil
import pytest

from pycentury import InputError, studies
from pycentury.studies.backends import InProcess, Task

DRAWS = "&ensemble draws = 40 /"
_whole = []


@pytest.fixture
def whole(study):
    """The members of study.nml, as this process alone computes them."""
    study(DRAWS)
    if not _whole:
        _whole.append(studies.ensemble("study.nml", workers=1, results="alone").table("members"))
    return _whole[0]


@pytest.fixture
def start(folder):
    """Starts a Python module, and ends it after the test."""
    processes = []

    def run(*words):
        with open(folder / f"process{len(processes)}.log", "wb") as log:
            processes.append(subprocess.Popen([sys.executable, "-m", *words], stdout=log, stderr=log))
        return processes[-1]

    yield run
    for process in processes:
        process.kill()
        process.wait()


def wait_for(condition):
    limit = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < limit
        time.sleep(0.02)
    return found


def saved(folder):
    return list(folder.glob("study-ensemble/members/*.parquet"))


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_killed_driver_leaves_no_workers_and_resumes(whole, folder, start):
    driver = start("pycentury", "ensemble", "study", "-j", "2")
    wait_for(lambda: saved(folder))
    workers = psutil.Process(driver.pid).children(recursive=True)
    driver.kill()
    driver.wait()
    assert len(workers) >= 2 and 0 < len(pd.read_parquet("study-ensemble/members")) < len(whole)
    wait_for(lambda: not any(map(is_alive, workers)))
    assert start("pycentury", "ensemble", "study", "-j", "2").wait(120) == 0
    assert "runs are already in" in (folder / "process1.log").read_text()
    pd.testing.assert_frame_equal(pd.read_parquet("study-ensemble/members"), whole, check_exact=True)


def test_a_killed_local_worker_and_a_second_driver(whole, folder, start):
    driver = start("pycentury", "ensemble", "study", "-j", "2")
    wait_for(lambda: saved(folder))
    process = psutil.Process(driver.pid)
    process.suspend()
    next(child for child in process.children(recursive=True) if "spawn_main" in " ".join(child.cmdline())).kill()
    with pytest.raises(InputError, match="in use by a study that is still running"):
        studies.ensemble("study", workers=1, restart=True)
    process.resume()
    assert driver.wait(120) == 0
    pd.testing.assert_frame_equal(pd.read_parquet("study-ensemble/members"), whole, check_exact=True)


def test_a_dask_cluster_that_loses_a_worker(whole, folder, start, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "5s")  # how long the dead worker is tried
    (folder / "elsewhere").mkdir()
    with monkeypatch.context() as patch:
        patch.chdir(folder / "elsewhere")  # where the study's paths lead nowhere
        loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        start("dask", "scheduler", *loopback, "--port", "0", "--scheduler-file", "scheduler.json")
        file = folder / "elsewhere/scheduler.json"
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        flags = (*loopback, "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        workers = [start("dask", "worker", address, *flags) for _ in range(2)]
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        driver = start("pycentury", "ensemble", "study", "--scheduler", address)
        wait_for(lambda: saved(folder) and all(client.processing().values()))
        workers[0].kill()
        assert len(pd.read_parquet("study-ensemble/members")) < len(whole)
        assert driver.wait(120) == 0
        pd.testing.assert_frame_equal(pd.read_parquet("study-ensemble/members"), whole, check_exact=True)
        (folder / "small.nml").write_text((folder / "study.nml").read_text().replace("= 40", "= 2"))
        tables = [
            studies.ensemble("small", restart=True, **where).table("summary")
            for where in ({"scheduler": client}, {"workers": 1})
        ]
        pd.testing.assert_frame_equal(*tables, check_exact=True)


def test_only_a_few_tasks_are_taken_ahead():
    taken = []
    results = InProcess().results((taken.append(n) or n, Task(abs, (-n,))) for n in range(1000))
    assert [next(results) for _ in range(3)] == [(0, 0), (1, 1), (2, 2)] and len(taken) < 10
