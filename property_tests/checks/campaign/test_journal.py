import json
from itertools import islice
from pathlib import Path

import pytest

from checks.campaign import Settings, TaskResult, journal, run_campaign
from exact import InputError
from property_tests.campaign_work import Script, whole

SAMPLE = Path(__file__).parents[2] / "samples" / "journal-1.jsonl"


def campaign(script, count, identity=None, **settings):
    settings = Settings(journal=script.folder / "journal", **settings)
    return run_campaign(script, count, identity=identity or {"seed": 0}, settings=settings)


def complete(count):
    return [TaskResult(i, whole(i)) for i in range(count)]


def only_journal(folder):
    (path,) = (folder / "journal").iterdir()
    return path


def test_a_stopped_run_resumes_and_says_so(tmp_path, capsys):
    stopped = campaign(Script(tmp_path, {3: "hang"}), 6, progress=True)
    assert list(islice(stopped, 3)) == complete(3)
    stopped.close()
    (tmp_path / "starts").unlink()
    assert list(campaign(Script(tmp_path), 6, progress=True)) == complete(6)
    assert Script(tmp_path).starts() == [3, 4, 5]
    assert capsys.readouterr().err.startswith("resuming: 3 of 6 games are already in ")


def test_results_ahead_of_a_slow_task_are_saved_too(tmp_path):
    script = Script(tmp_path, {0: "hang", 5: "raise_input"})
    with pytest.raises(InputError):
        list(campaign(script, 6, jobs=2))
    (tmp_path / "starts").unlink()
    assert list(campaign(Script(tmp_path), 6)) == complete(6)
    assert script.starts() == [0, 5]


def test_a_journal_cut_at_any_byte_is_survived(tmp_path):
    script = Script(tmp_path)
    list(campaign(script, 2))
    path = only_journal(tmp_path)
    intact = path.read_bytes()
    for length in [*range(0, len(intact), 17), len(intact) - 2, len(intact) - 1]:
        path.write_bytes(intact[:length])
        assert list(campaign(script, 2)) == complete(2)
        starts = script.starts()
        assert list(campaign(script, 2)) == complete(2)
        assert script.starts() == starts, "what was added after the tear is not readable"


def test_damaged_lines_are_run_again_and_the_rest_kept(tmp_path):
    script = Script(tmp_path)
    list(campaign(script, 5))
    path = only_journal(tmp_path)
    lines = path.read_bytes().splitlines()
    lines[1:4] = [b"\0\0\xff", b'{"index": 1, "records": 3}', b"[" * 100_000]
    path.write_bytes(b"\n".join(lines))
    assert list(campaign(script, 5)) == complete(5)
    assert script.starts() == [0, 0, 1, 1, 2, 2, 3, 4]


def test_another_run_in_the_same_folder_neither_reads_nor_harms_the_first(tmp_path):
    script = Script(tmp_path)
    for seed in (1, 2, 1, 2):
        assert list(campaign(script, 2, {"seed": seed})) == complete(2)
    assert script.starts() == [0, 0, 1, 1]


def test_another_version_of_the_program_starts_afresh(tmp_path, monkeypatch):
    script = Script(tmp_path)
    list(campaign(script, 1))
    monkeypatch.setattr(journal, "source_digest", lambda: "patched")
    list(campaign(script, 1))
    assert script.starts() == [0, 0]


def test_two_runs_at_once_share_a_journal(tmp_path):
    script = Script(tmp_path)
    pairs = zip(campaign(script, 30, jobs=2), campaign(script, 30, jobs=2), strict=True)
    assert list(pairs) == [(result, result) for result in complete(30)]
    starts = script.starts()
    assert list(campaign(script, 30)) == complete(30)
    assert script.starts() == starts
    assert all(json.loads(line) for line in only_journal(tmp_path).read_text().splitlines())


@pytest.mark.parametrize(
    ("limit", "retried"), [(0.1, False), (0.2, False), (60, True), (None, True)]
)
def test_a_time_out_is_tried_again_only_under_a_higher_limit(tmp_path, limit, retried):
    (first,) = campaign(Script(tmp_path, {0: "hang"}), 1, time_limit=0.2)
    assert first.timed_out
    assert list(campaign(Script(tmp_path), 1, time_limit=limit)) == (
        complete(1) if retried else [first]
    )


def test_a_later_success_replaces_a_time_out_under_any_limit(tmp_path):
    list(campaign(Script(tmp_path, {0: "hang"}), 1, time_limit=0.1))
    list(campaign(Script(tmp_path), 1))
    assert list(campaign(Script(tmp_path), 1, time_limit=0.1)) == complete(1)


def test_a_crash_is_tried_again_on_resume(tmp_path):
    (first,) = campaign(Script(tmp_path, {0: "die"}), 1)
    assert first.failure
    assert list(campaign(Script(tmp_path), 1)) == complete(1)


def test_a_folder_that_cannot_be_written_is_bad_input(tmp_path):
    (tmp_path / "journal").touch()
    with pytest.raises(InputError, match="cannot write"):
        list(campaign(Script(tmp_path), 1))


def test_the_sample_journal_is_still_read(tmp_path):
    list(campaign(Script(tmp_path), 0))
    only_journal(tmp_path).write_bytes(SAMPLE.read_bytes())
    assert list(campaign(Script(tmp_path), 2, time_limit=1)) == [
        TaskResult(0, whole(0)),
        TaskResult(1, [{"index": 1}], "the time limit of 1 s was reached", True),
    ]
    assert Script(tmp_path).starts() == []
