"""Against a real Dask cluster, on loopback and with no dashboard."""

import socket
import sys

import pytest

from checks.campaign import Settings, TaskResult, cluster, run_campaign
from exact import InputError, UndecidedError
from property_tests.campaign_work import Script, is_gone, wait_until, whole

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")


def local_cluster(**options):
    return distributed.LocalCluster(
        host="127.0.0.1",
        dashboard_address=None,
        # Even without a dashboard the scheduler serves HTTP, by default on every interface.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address=None,
        protocol="tcp",
        silence_logs=50,
        **options,
    )


@pytest.fixture(scope="module")
def address():
    with local_cluster(n_workers=1, threads_per_worker=2) as started:
        yield started.scheduler_address


def campaign(script, count, **settings):
    return run_campaign(script, count, identity={}, settings=Settings(**settings))


def test_a_cluster_gives_the_results_of_a_local_run(address, tmp_path):
    faults = {1: "hang_deaf", 2: "die_once", 3: "raise_bug", 4: "raise_undecided"}
    found = []
    for name, scheduler in (("local", None), ("cluster", address)):
        (tmp_path / name).mkdir()
        script = Script(tmp_path / name, faults)
        found.append(list(campaign(script, 20, jobs=2, time_limit=1, scheduler=scheduler)))
        assert len(script.workers()) <= 4
        wait_until(lambda script=script: all(map(is_gone, script.workers())))
    assert found[0] == found[1]
    assert [result.index for result in found[1] if result.failure] == [1, 3, 4]


def test_a_stopped_run_stops_its_tasks_and_resumes_locally(address, tmp_path):
    script = Script(tmp_path, {1: "hang"})
    stopped = campaign(script, 2, scheduler=address, journal=tmp_path)
    next(stopped)
    wait_until(lambda: script.starts() == [0, 1])
    stopped.close()
    wait_until(lambda: all(map(is_gone, script.workers())))
    resumed = campaign(Script(tmp_path), 2, journal=tmp_path)
    assert list(resumed) == [TaskResult(i, whole(i)) for i in range(2)]
    assert script.starts() == [0, 1, 1]


def test_bad_input_comes_back_from_the_cluster(address, tmp_path):
    with pytest.raises(InputError, match="no such solver"):
        list(campaign(Script(tmp_path, {0: "raise_input"}), 1, scheduler=address))


def test_a_worker_with_other_code_is_refused(address, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "source_digest", lambda: "another version")
    with pytest.raises(InputError, match="another version of exact-ssg"):
        list(campaign(Script(tmp_path), 1, scheduler=address))


def test_without_the_extra_the_message_names_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match='"dask" extra'):
        list(campaign(Script(tmp_path), 1, scheduler="unused"))


def test_a_scheduler_that_is_not_there_is_bad_input(tmp_path):
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            list(campaign(Script(tmp_path), 1, scheduler=f"127.0.0.1:{deaf.getsockname()[1]}"))


def test_a_cluster_without_workers_does_not_hang_the_run(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_MOST_SECONDS_WITHOUT_WORKERS", 0)
    with local_cluster(n_workers=0) as empty, pytest.raises(UndecidedError, match="no workers"):
        list(campaign(Script(tmp_path), 1, scheduler=empty.scheduler_address))


@pytest.mark.deep
def test_a_killed_dask_worker_costs_nothing(tmp_path):
    import psutil

    script = Script(tmp_path, {1: "await_release"})
    with local_cluster(n_workers=1, threads_per_worker=1) as started:
        running = campaign(script, 3, scheduler=started.scheduler_address)
        first = next(running)
        wait_until(lambda: 1 in script.starts())
        psutil.Process(started.workers[0].pid).kill()
        wait_until(lambda: script.starts().count(1) == 2)
        (tmp_path / "release").touch()
        assert [first, *running] == [TaskResult(i, whole(i)) for i in range(3)]
        wait_until(lambda: all(map(is_gone, script.workers())))


@pytest.mark.deep
def test_a_lost_scheduler_is_undecided(tmp_path):
    with local_cluster(n_workers=1, threads_per_worker=1) as started:
        running = campaign(Script(tmp_path, {1: "hang"}), 2, scheduler=started.scheduler_address)
        next(running)
    with pytest.raises(UndecidedError, match="failed"):
        next(running)
