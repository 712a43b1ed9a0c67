"""The words that head a table's columns, in the spellings that people use."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import product

ATTACKER = ("attacker_uncovered", "attacker_covered")
DEFENDER = ("defender_uncovered", "defender_covered")

# Headings are compared by their `key`, which has no case, spaces, punctuation or these words.
_FILLER = re.compile(r"payoffs?|utility|utilities|value|['’]s\b|\b(?:if|when|of|for|the|to)\b")
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]\s*$")
_NUMBERS = re.compile(r"\W*\d[\W\d]*")
_PLAYERS = {
    "attacker": ("attacker", "att", "atk", "adversary", "follower", "a"),
    "defender": ("defender", "def", "leader", "d"),
}
_STATES = {
    "uncovered": (
        *("uncovered", "notcovered", "unprotected", "undefended", "unguarded"),
        *("uncov", "unc", "u"),
    ),
    "covered": ("covered", "protected", "defended", "guarded", "cov", "c"),
}


def _vocabulary(words: str) -> frozenset[str]:
    """The words, and their plurals."""
    return frozenset(word + end for word in words.split() for end in ("", "s"))


PLAYER = frozenset(word for words in _PLAYERS.values() for word in words)
STATE = frozenset(word for words in _STATES.values() for word in words) | {"reward", "penalty"}
COVERED = frozenset({"covered", "iscovered", "coverage", "protected", "defended", "guarded"})
# In order of preference, where a table has several of them.
NAMES = (
    *("target", "targets", "targetname", "name", "label", "targetid", "id", "site", "location"),
    *("sitename", "siteid", "asset", "facility", "node", "place", "zone", "area"),
)
# pandas writes these above its row labels, and people above a column of payoffs' names.
CORNER = _vocabulary("player side state status outcome variable parameter metric index")
WORTH = _vocabulary("worth importance amount")
TYPE = frozenset({"type", "typename", "attacker", "adversary", "follower", "scenario"})
FOLLOWER_TYPE = frozenset(
    spelling
    for who in ("attacker", "adversary", "follower", "opponent")
    for spelling in (f"{who}type", f"type{who}")
)
PROBABILITY = _vocabulary(
    "probability probabilities prob p prior priorprobability typeprobability probabilitytype "
    "chance likelihood share weight"
)
RESOURCE = _vocabulary(
    "resource resourcename resourcetype resourceid unit unitname unittype team teamname crew "
    "squad guard vehicle"
) - {"units"}
COUNT = _vocabulary(
    "count units number n qty quantity available unitcount numberunits numunits nounits "
    "resourcecount numberresources numresources unitsavailable numberpatrols"
)
INCLUDED = _vocabulary("covered cover included include active used member enabled")
SUBSETS = _vocabulary("subset subsetsallowed allowsubset")
WHOLE = _vocabulary("whole wholeschedule wholeroute")

_SCHEDULE = _vocabulary(
    "schedule sched route tour patrol beat loop circuit itinerary itineraries round path flight "
    "trip"
)
_MEMBER = _vocabulary(
    "target stop site location node place zone area asset waypoint checkpoint cover covered "
    "visit visited member start end via from to"
)
_PADDING = _vocabulary(
    "name id no nr number label code list assigned on in by of the which covered covering "
    "guard security possible allowed feasible incidence matrix group area zone sector membership"
)
# With one of these, a heading is about a schedule but does not define one: "patrol cost".
_MEASURE = _vocabulary(
    "cost time length distance duration hour minute km mile note comment description "
    "priority count frequency required needed last next date log history status budget per "
    "total any result report stat effort probability rank order size nearest"
)
# Just before a schedule's word, these make it something else: "access route", "file path".
_OTHER_KIND = _vocabulary("access escape evacuation maintenance file photo image")
# Numbers under these count something, such as a station's trips or an experiment's rounds.
COUNTED = frozenset({"trips", "flights", "round", "rounds"})


def key(cell: object) -> str:
    """`Attacker's payoff (covered)` is `attackercovered`. What is not text has no key."""
    return _key(cell) if isinstance(cell, str) and len(cell) <= 100 else ""


def is_among(cell: object, vocabulary: frozenset[str]) -> bool:
    """Whether the cell is one of the words, perhaps with a unit in brackets after it."""
    return not vocabulary.isdisjoint(_keys(cell))


def payoff_of(*parts: object) -> str | None:
    """The payoff that these cells name between them, as `Attacker` and `Covered` do."""
    spellings = map("".join, product(*map(_keys, parts)))
    return next(filter(None, map(_aliases().get, spellings)), None)


def is_penalty(*parts: object) -> bool:
    spelling = "".join(map(key, parts))
    return "penalty" in spelling or spelling in ("pa", "pd")


def is_value(cell: object) -> bool:
    """`value` or `payoff`, saying neither whose it is nor whether the target is covered."""
    if not {"value", "values", "payoff", "utility"} & set(words(cell)):
        return is_among(cell, WORTH)
    return is_among(cell, frozenset({"", "s", "target", "asset", "site"}))


def name_rank(cell: object) -> int | None:
    """Where the heading stands in `NAMES`, if it is there."""
    return NAMES.index(key(cell)) if key(cell) in NAMES and not is_value(cell) else None


def words(cell: object) -> list[str]:
    """`PatrolRoute_2` is patrol, route and 2."""
    if not isinstance(cell, str) or len(cell) > 100:
        return []
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", cell))
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def mentions_schedule(cell: object) -> bool:
    """True of `route`, `Route 2` and `north loop`, but not of `route length`."""
    return not _SCHEDULE.isdisjoint(words(cell)) and not is_measure(cell)


def lists_schedules(cell: object) -> bool:
    """True of `route` and `Patrol routes`, which do not name one schedule as `Route 2` does."""
    return _only(cell, _SCHEDULE, _PADDING) or (
        mentions_schedule(cell) and "covering" in words(cell)
    )


def ends_in_schedule(cell: object) -> bool:
    """True of `drone route`, which may head the names of routes or the marks of one."""
    return not _SCHEDULE.isdisjoint(words(cell)[-1:]) and not is_measure(cell)


def is_numbered_schedule(cell: object) -> bool:
    """True of `Route 2`, `tour B` and `R2`."""
    *rest, last = words(cell) or [""]
    if rest in (["r"], ["s"]):
        return last.isdecimal()
    return (last.isdecimal() or len(last) == 1) and lists_schedules(" ".join(rest))


def lists_targets(cell: object) -> bool:
    """True of `targets`, `Stop 2` and `sites covered`."""
    unnumbered = " ".join(word for word in words(cell) if not word.isdecimal())
    return not lists_schedules(cell) and _only(unnumbered, _MEMBER, _PADDING | _SCHEDULE)


def is_measure(cell: object) -> bool:
    found = words(cell)
    if len(found) > 1 and found[-2] in _OTHER_KIND and found[-1] in _SCHEDULE:
        return True
    return not _MEASURE.isdisjoint(found) or found[-1:] in (["day"], ["days"], ["week"])


def _only(cell: object, needed: frozenset[str], allowed: frozenset[str]) -> bool:
    text = _UNIT.sub("", cell) if isinstance(cell, str) and len(cell) <= 100 else ""
    found = set(words(re.sub(r"(?i)[(/'’]s\b", "", text)))  # as in `route(s) assigned`
    return bool(found & needed) and found <= needed | allowed and not is_measure(cell)


def _keys(cell: object) -> tuple[str, ...]:
    if not isinstance(cell, str) or len(cell) > 100 or _NUMBERS.fullmatch(cell):
        return ()
    return (_key(cell), _key(_UNIT.sub("", cell))) if cell.endswith((")", "]")) else (_key(cell),)


@lru_cache(maxsize=4096)
def _key(cell: str) -> str:
    text = unicodedata.normalize("NFKC", cell).casefold().replace("_", " ")
    return re.sub(r"\W", "", _FILLER.sub("", text))


@cache
def _aliases() -> dict[str, str]:
    aliases: dict[str, str] = {}
    for player, state in product(_PLAYERS, _STATES):
        outcome = "reward" if (player == "attacker") == (state == "uncovered") else "penalty"
        spellings = [outcome[0] + player[0]]  # Ra, Pa, Rd, Pd
        for who, what in product(_PLAYERS[player], (*_STATES[state], outcome)):
            spellings += [who + what, what + who, f"u{who}{what}", f"u{what}{who}"]
        aliases |= dict.fromkeys(spellings, f"{player}_{state}")
    del aliases["ua"], aliases["ud"]  # these name a utility, not whether it is covered
    return aliases
