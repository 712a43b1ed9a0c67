"""What the learner takes on trust, and the two ways in which answers can refute it."""

from dataclasses import dataclass
from fractions import Fraction

from exact.errors import InputError, UndecidedError
from exact.formats.sources import located
from exact.rational import Number, readable, readable_repr, to_fraction

DEFAULT_SLOPE_RATIO = Fraction(1000)
DEFAULT_WIDTH = Fraction(1, 10**6)


class AssumptionFailed(UndecidedError):
    """The attacker does not meet the stated assumptions. It is an `UndecidedError`.

    Examples
    --------
    >>> from exact import load_game
    >>> from exact.learning import learn
    >>> try:
    ...     learn(load_game("figure-1"), Assumptions(slope_ratio=1))
    ... except AssumptionFailed as failure:
    ...     print(failure)
    the game breaks an assumption: its slopes differ by a factor 2
    """


class InconsistentAnswers(RuntimeError):
    """No attacker whose utilities fall linearly with coverage gives these answers together.

    Parameters
    ----------
    queries : tuple of int
        The numbers of a few queries that contradict each other, counted from 1. They are kept as
        the attribute of the same name.

    Examples
    --------
    >>> InconsistentAnswers((2, 5)).queries
    (2, 5)
    """

    def __init__(self, queries: tuple[int, ...]) -> None:
        super().__init__(queries)
        self.queries = queries

    def __str__(self) -> str:
        return (
            "no attacker whose utilities fall linearly with coverage gives the answers to "
            f"queries {', '.join(map(str, self.queries))} together"
        )


@dataclass(frozen=True, init=False)
class Assumptions:
    """What a learner takes on trust: `slope_ratio` and `width`, or else `denominator`.

    No finite number of answers rules out a tiny region that hides a better target, so some
    assumption is needed. Generous bounds cost few queries.

    Parameters
    ----------
    slope_ratio : number, optional
        The attacker's utilities all fall with coverage, the steepest at most this many times as
        fast as the shallowest. The default is 1000.
    width : number, optional
        Some optimal target is a best response to a strategy that gives it this much coverage. The
        default is 10⁻⁶.
    denominator : int, optional
        Scaled to [-1, 1], his intercepts and slopes have denominators of at most this. Payoffs
        that do not change with coverage are then allowed.
    favourable_ties : bool
        With `denominator`: he breaks ties by the strong rule or the paper's, and settles any tie
        that the rule leaves in a fixed order of targets. If false, it is assumed instead that some
        optimal target is his only best response to some strategy.

    Raises
    ------
    InputError
        If a bound is out of range, or the two kinds of assumption are mixed.

    Examples
    --------
    >>> Assumptions(slope_ratio=10)
    Assumptions(slope_ratio=10, width=1/1000000, denominator=None, favourable_ties=False)
    """

    slope_ratio: Fraction | None
    width: Fraction | None
    denominator: int | None
    favourable_ties: bool

    __repr__ = readable_repr

    def __init__(
        self,
        *,
        slope_ratio: Number | None = None,
        width: Number | None = None,
        denominator: int | None = None,
        favourable_ties: bool = False,
    ) -> None:
        if denominator is None:
            if favourable_ties:
                raise InputError("favourable ties are of use only with a bound on denominators")
            with located("slope ratio"):
                slope_ratio = (
                    DEFAULT_SLOPE_RATIO if slope_ratio is None else to_fraction(slope_ratio)
                )
                if slope_ratio < 1:
                    raise InputError(f"must be 1 or more, found {readable(slope_ratio)}")
            with located("width"):
                width = DEFAULT_WIDTH if width is None else to_fraction(width)
                if not 0 < width <= 1:
                    raise InputError(f"must be above 0 and at most 1, found {readable(width)}")
        elif type(denominator) is not int or denominator < 1:
            raise InputError("the bound on denominators must be a whole number, 1 or more")
        elif slope_ratio is not None or width is not None:
            raise InputError("a bound on denominators replaces the slope ratio and the width")
        object.__setattr__(self, "slope_ratio", slope_ratio)
        object.__setattr__(self, "width", width)
        object.__setattr__(self, "denominator", denominator)
        object.__setattr__(self, "favourable_ties", bool(favourable_ties))

    def describe(self) -> tuple[str, str]:
        """Put the assumptions in words.

        Returns
        -------
        tuple of str
            One sentence on the attacker's utilities, and one on the optimum or on ties.

        Examples
        --------
        >>> Assumptions(slope_ratio=10).describe()[0]
        "the attacker's utilities fall with coverage, at slopes within a factor 10 of each other"
        """
        if self.denominator is None:
            assert self.slope_ratio and self.width
            return (
                "the attacker's utilities fall with coverage, at slopes within a factor "
                f"{readable(self.slope_ratio)} of each other",
                f"some optimal target is a best response with {readable(self.width)} of "
                "coverage on it",
            )
        return (
            "the attacker's utilities never rise with coverage, and scaled to [-1, 1] their "
            f"intercepts and slopes have denominators of at most {readable(self.denominator)}",
            "the attacker breaks ties by the strong rule or the paper's, and settles any tie "
            "that the rule leaves in a fixed order of targets"
            if self.favourable_ties
            else "some optimal target is the only best response to some strategy",
        )
