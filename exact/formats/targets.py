"""A security game's targets while they are being read, with the checks that every reader makes."""

from collections.abc import Collection

from exact import limits
from exact.errors import InputError
from exact.formats.reading import Reading, unit_count
from exact.model.game import DefenderSide, Game
from exact.model.resources import Resource
from exact.model.targets import Payoff, Target
from exact.rational import excerpt


class TargetList:
    """The targets of one attacker. `places` says, by name, where each stands in the source."""

    def __init__(self) -> None:
        self.places: dict[str, str] = {}
        self.targets: list[Target] = []
        self._defender: list[Payoff] = []

    def add(self, place: str, name: str | None, attacker: Payoff | None, defender: Payoff) -> None:
        """A target without a name is called t1, t2, ... by its position."""
        if name is None:
            name = f"t{len(self.places) + 1}"
        if name in self.places:
            raise InputError(
                f"{place}: duplicate target name {excerpt(name)}, also at {self.places[name]}"
            )
        try:
            if len(self.places) == limits.MAX_TARGETS:
                raise InputError(f"the game has more than {limits.MAX_TARGETS:,} targets")
            if attacker is not None:
                self.targets.append(Target(name, attacker, defender))
            if not (name.strip() and name.isprintable()) or (not attacker and defender.slope < 0):
                DefenderSide((name,), (defender,), ())  # the model decides, and words the refusal
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        self.places[name] = place
        self._defender.append(defender)

    def game(self, resources: list[Resource]) -> Game | DefenderSide:
        """The defender's side, if the attacker's payoffs were not read."""
        if self.targets:
            return Game(self.targets, resources)
        return DefenderSide(tuple(self.places), tuple(self._defender), tuple(resources))


def resources_of(
    reading: Reading, names: Collection[str], listed: list[Resource] | None
) -> list[Resource]:
    """The source's own resources, or else those of the caller's `--resources N`."""
    if not names:
        raise InputError("a game needs at least one target")
    if reading.options.resources is not None:
        given = [Resource.anywhere(names, unit_count(reading.options.resources, "resources"))]
        if listed not in (None, given):
            raise InputError("the game has other resources of its own: leave out --resources")
        return given
    if listed is None:
        raise InputError(
            "the number of resources is missing: give --resources N (resources=N in Python)"
        )
    return listed
