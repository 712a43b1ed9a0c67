"""Bayesian security games: one set of targets and resources, and several types of attacker."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from exact.errors import InputError
from exact.model.game import Game, security_html
from exact.model.resources import Resource
from exact.model.targets import Target
from exact.model.validation import check_cells, check_names, check_types, to_probability
from exact.rational import Number, excerpt, readable_repr


@dataclass(frozen=True, init=False)
class AttackerType:
    """One attacker whom the defender may face, with both players' payoffs against him.

    Parameters
    ----------
    name : str
    probability : int, str, Fraction or Decimal
        The chance of facing this type. It may be 0.
    targets : iterable of Target

    Raises
    ------
    InputError
        If the probability is outside [0, 1], there is no target, or a name is blank or repeated.

    Examples
    --------
    >>> from exact import Payoff
    >>> AttackerType("thief", "1/3", [Target("gate", Payoff(5, -1), Payoff(-5, 0))]).probability
    Fraction(1, 3)
    """

    name: str
    probability: Fraction
    targets: tuple[Target, ...]

    def __init__(self, name: str, probability: Number, targets: Iterable[Target]) -> None:
        check_names("type", [name])
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "targets", tuple(targets))
        try:
            object.__setattr__(self, "probability", to_probability(probability))
            if not self.targets:
                raise InputError("it needs at least one target")
            for target in self.targets:
                if not isinstance(target, Target):
                    raise InputError(f"expected a Target, found {excerpt(target)}")
            check_names("target", [target.name for target in self.targets])
        except InputError as error:
            raise InputError(f"type {name!r}: {error}") from None

    __repr__ = readable_repr


@dataclass(frozen=True, init=False)
class BayesianSecurityGame:
    """A security game in which the defender does not know which attacker she faces.

    She commits to one coverage. Each type attacks his best target, breaking ties in her favour.

    Parameters
    ----------
    types : iterable of AttackerType
        Their targets are matched by name, and are all put in the first type's order.
    resources : int or iterable of Resource
        A number stands for that many units that each cover any one target.

    Raises
    ------
    InputError
        If the probabilities do not sum to 1, the types differ in their targets, a schedule names
        an unknown target, or the game is past a limit on size.

    Examples
    --------
    >>> from exact import Payoff
    >>> def targets(gate, yard):
    ...     return [Target("gate", Payoff(gate, 0), Payoff(-5, 0)),
    ...             Target("yard", Payoff(yard, 0), Payoff(-1, 0))]
    >>> thief = AttackerType("thief", "1/3", targets(5, 1))
    >>> vandal = AttackerType("vandal", "2/3", targets(1, 2))
    >>> BayesianSecurityGame([thief, vandal], resources=1).names
    ('gate', 'yard')
    """

    types: tuple[AttackerType, ...]
    resources: tuple[Resource, ...]

    def __init__(self, types: Iterable[AttackerType], resources: int | Iterable[Resource]) -> None:
        listed = tuple(types)
        check_types(listed, AttackerType)
        check_cells(sum(len(entry.targets) for entry in listed))
        object.__setattr__(self, "types", tuple(_matched(entry, listed[0]) for entry in listed))
        object.__setattr__(self, "resources", Game(listed[0].targets, resources).resources)

    @property
    def names(self) -> tuple[str, ...]:
        """The targets' names, in the order of every coverage vector."""
        return tuple(target.name for target in self.types[0].targets)

    def _repr_html_(self) -> str:
        types = [(entry.name, entry.probability, entry.targets) for entry in self.types]
        return security_html(types, self.resources)


def _matched(other: AttackerType, first: AttackerType) -> AttackerType:
    """`other`, with its targets in the order of `first`."""
    unmatched = {target.name: target for target in other.targets}
    ordered = [unmatched.pop(target.name, None) for target in first.targets]
    missing = [t.name for t, found in zip(first.targets, ordered, strict=True) if found is None]
    differences = [f"lacks the target {name!r}" for name in missing[:1]]
    differences += [f"has an extra target {name!r}" for name in list(unmatched)[:1]]
    if differences:
        raise InputError(
            f"type {other.name!r} {' and '.join(differences)}; "
            f"every type needs the same targets as type {first.name!r}"
        )
    return AttackerType(other.name, other.probability, filter(None, ordered))
