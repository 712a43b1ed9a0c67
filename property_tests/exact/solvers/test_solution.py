import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import count, pairwise
from types import SimpleNamespace

import pytest

from exact import (
    Game,
    InputError,
    Payoff,
    Target,
    UndecidedError,
    best_response,
    deadline,
    implement,
    load_game,
    solve,
)
from exact.deadline import TimeLimitError
from exact.spaces import comb_sampling
from exact.spaces.schedules import branch_and_bound, float_master
from property_tests.solver_games import (
    assert_certified,
    awkward_game,
    covering_game,
    random_targets,
    scheduled_game,
)


@pytest.fixture
def ticking(monkeypatch):
    """A clock that gains a second whenever it is read."""
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=count().__next__))
    monkeypatch.setattr(deadline, "_WORK_PER_HEARTBEAT", 0)
    monkeypatch.setattr(branch_and_bound, "_SECONDS_FOR_A_REPORT", 100)


class EveryDraw(random.Random):
    def __init__(self):
        self.draws, self.grid = count(), None

    def randrange(self, grid):
        self.grid = grid
        return next(self.draws)


@pytest.mark.parametrize("compact", [False, True])
def test_samples_have_exactly_their_probabilities(compact, monkeypatch):
    monkeypatch.setattr(comb_sampling, "_MOST_DUTIES_IN_A_TUPLE", -1 if compact else 1000)
    targets = [Target(f"t{i}", Payoff(6 + i, i % 2), Payoff(-1, 0)) for i in range(4)]
    solution, rng = solve(Game(targets, 2)), EveryDraw()
    assert isinstance(solution.strategy, comb_sampling.Comb) == compact
    drawn = [solution.sample(rng)]
    drawn += [solution.sample(rng) for _ in range(rng.grid - 1)]
    covered = Counter(name for deployment in drawn for name in deployment.covered)
    assert tuple(Fraction(covered[t], rng.grid) for t in solution.names) == solution.coverage
    assert solution.sample() in solution.strategy


def test_a_comb_is_a_sequence():
    strategy = solve(Game(random_targets(300, random.Random(0)), 30)).strategy
    listed = list(strategy)
    assert isinstance(strategy, comb_sampling.Comb)
    assert (len(strategy), strategy[-1], strategy[2:5]) == (
        len(listed),
        listed[-1],
        (*listed[2:5],),
    )
    assert sum(deployment.probability for deployment in listed) == 1


def test_solutions_and_time_outs_cross_processes():
    large = Game(random_targets(300, random.Random(0)), 30)
    for game in (large, covering_game(8, count=2, schedules=9, widths=(2, 4))):
        solution = solve(game)
        copy = pickle.loads(pickle.dumps(solution))
        assert copy == solution
        assert_certified(copy)
    assert pickle.loads(pickle.dumps(TimeLimitError(Fraction(1), Fraction(2)))).upper == 2


def test_long_numbers_can_be_shown():
    long = Fraction(10**5000 + 1, 3 * 10**5000)
    targets = [
        Target("<a>", Payoff(long, 0), Payoff(-1, 0)),
        Target("b", Payoff(1, 0), Payoff(-1, 0)),
    ]
    solution = solve(Game(targets, 1))
    assert "value=≈-0.25," in repr(solution)
    assert "&lt;a&gt;" in solution._repr_html_()
    assert "≈0.333333" in repr(TimeLimitError(long, long)) + str(TimeLimitError(long, long))


@pytest.mark.parametrize("hints", [False, True])
def test_progress_closes_in_on_the_value(ticking, hints, monkeypatch):
    monkeypatch.setattr(float_master, "MOST_TARGETS_WITHOUT_FLOATS", 0 if hints else 99)
    monkeypatch.setattr(float_master, "starting_columns", lambda *_: [])  # or one round would do
    reports = []
    game = scheduled_game(25, resources=3, schedules=10, widths=(2, 4))
    value = solve(game, progress=lambda *bounds: reports.append(bounds)).value
    assert all(lower <= value <= upper for lower, upper in reports)
    widths = [upper - lower for lower, upper in reports]
    assert all(before >= after for before, after in pairwise(widths))
    assert widths[-1] < widths[0] / 100


def test_bounds_hold_in_awkward_games(ticking):
    reports = []
    for seed in range(400):
        first = len(reports)
        value = solve(awkward_game(seed), progress=lambda *bounds: reports.append(bounds)).value
        assert all(lower <= value <= upper for lower, upper in reports[first:])
    assert len(reports) > 200


@pytest.mark.parametrize("widths", [(1, 1), (2, 4)])
@pytest.mark.parametrize("seconds", [1, 12, 30])
def test_a_time_limit_gives_proved_bounds(ticking, widths, seconds):
    game = scheduled_game(40, resources=4, schedules=15, widths=widths)
    with pytest.raises(UndecidedError, match="proved to lie between") as stop:
        solve(game, time_limit=seconds)
    assert stop.value.lower <= solve(game).value <= stop.value.upper


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "simplex"}, "method must be"),
        ({"progress": True}, "progress must be"),
        ({"time_limit": 0}, "above 0"),
        ({"time_limit": float("nan")}, "above 0"),
        ({"time_limit": "soon"}, "above 0"),
        ({"time_limit": 5, "method": "vertices"}, "cannot be interrupted"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        solve(load_game("figure-1"), **options)


def test_a_name_is_not_a_game():
    with pytest.raises(InputError, match="load_game"):
        solve("figure-1")


def test_a_labelled_coverage_is_read_by_name():
    """Targets named by numbers once let a mapping's keys pass for the coverage."""
    game = Game([Target(name, Payoff(1, 0), Payoff(-1, 0)) for name in ("1", "0")], 1)
    assert [d.covered for d in implement(game, {"0": 1, "1": 0})] == [("0",)]
    assert best_response(game, {"1": 0, "0": 1}) == "1"
    for wrong in ("10", {0, 1}, None, {"1": 0, "2": 1}, {"1": 0}):
        with pytest.raises(InputError, match="coverage"):
            implement(game, wrong)


def test_a_series_is_read_by_its_labels_if_it_has_any():
    series, game = pytest.importorskip("pandas").Series, load_game("figure-1")
    assert best_response(game, series([1, 0], index=["t2", "t1"])) == "t1"
    assert best_response(game, series([1, 0])) == "t2"
