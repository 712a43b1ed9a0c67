"""Checking one certificate: find the checker for its format, and report how that ended."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeGuard

from checks.verifier import claims, matrix_transcript, response_tree, solution, transcript
from checks.verifier.files import read_json
from checks.verifier.game import has_attacker
from checks.verifier.reading import Rejected, TooLarge, Unreadable
from checks.verifier.typed_game import require_same_game

# A checker returns what it proved, and what it took on trust.
_Checker = Callable[..., tuple[Sequence[str], Sequence[str]]]

# A transcript has only the leader's side, so its checker is also handed the game, if one is given.
_TRANSCRIPT_CHECKERS: dict[str, _Checker] = {
    "exact-ssg/transcript/1": transcript.check,
    "exact-ssg/matrix-transcript/1": matrix_transcript.check,
}

_CHECKERS: dict[str, _Checker] = {
    "exact-ssg/claims-certificate/1": claims.check,
    "exact-ssg/commitment-certificate/1": response_tree.check,
    "exact-ssg/solution-certificate/1": solution.check,
    **_TRANSCRIPT_CHECKERS,
}


@dataclass(frozen=True)
class Verification:
    """What came of checking one certificate. It is true only if the certificate is valid.

    Parameters
    ----------
    status : {"valid", "rejected", "undecided", "unreadable"}
        `rejected` means that a step of the proof fails, `undecided` that it is too large to
        check, and `unreadable` that the input is no certificate.
    reason : str
        Why it is not valid.
    proved : tuple of str
        The statements that a valid certificate proves.
    trusted : tuple of str
        What those statements rest on, without having been checked.

    Examples
    --------
    >>> from checks.verifier import verify
    >>> result = verify("no-such-file.json")
    >>> result.status, bool(result)
    ('unreadable', False)
    """

    status: Literal["valid", "rejected", "undecided", "unreadable"]
    reason: str = ""
    proved: tuple[str, ...] = ()
    trusted: tuple[str, ...] = ()

    @property
    def valid(self) -> bool:
        """Whether everything in `proved` follows, given what is in `trusted`."""
        return self.status == "valid"

    def __bool__(self) -> bool:
        return self.valid


def is_certificate_format(kind: object) -> TypeGuard[str]:
    """Whether there is a checker for this value of a document's `format`."""
    return isinstance(kind, str) and kind in _CHECKERS


def verify(
    certificate: str | os.PathLike[str] | dict[str, Any], *, game: dict[str, Any] | None = None
) -> Verification:
    """Check a certificate or a transcript, without trusting the code that made it.

    A missing file or a wrong proof raises nothing: the result says what went wrong. Unlike
    `exact-ssg verify`, this sets no time limit.

    Parameters
    ----------
    certificate : path or dict
        A file, or its parsed JSON.
    game : dict, optional
        A game, as the JSON that `exact-ssg convert` writes. A certificate about any other game
        is then rejected. So is a transcript, if this game's attacker would not give its answers
        or breaks its assumptions.

    Returns
    -------
    Verification
        The status, with what was proved or the reason why not.

    Examples
    --------
    >>> from checks.verifier import verify
    >>> from exact import load_game, solve
    >>> certificate = solve(load_game("figure-1")).certificate()
    >>> result = verify(certificate)
    >>> result.status, result.trusted
    ('valid', ())
    >>> verify(certificate | {"value": "0"}).status
    'rejected'
    """
    try:
        document: Any = certificate
        if isinstance(certificate, str | os.PathLike):
            document = read_json(certificate)
        check = _checker_for(document)
        if game is not None:
            require_same_game(document.get("game"), game)
        is_transcript = document["format"] in _TRANSCRIPT_CHECKERS
        proved, trusted = check(document, game) if is_transcript else check(document)
    except Rejected as failure:
        return Verification("rejected", str(failure))
    except TooLarge as failure:
        return Verification("undecided", str(failure))
    except Unreadable as failure:
        return Verification("unreadable", str(failure))
    if game is not None:
        side = "leader" if "leader" in game else "defender"
        part = "" if has_attacker(document["game"]) else f"the {side}'s side of "
        proved = [*proved, f"the certificate is about {part}the given game"]
    return Verification("valid", proved=tuple(proved), trusted=tuple(trusted))


def _checker_for(document: object) -> _Checker:
    if not isinstance(document, dict):
        raise Unreadable("not a certificate: expected a JSON object")
    if is_certificate_format(kind := document.get("format")):
        return _CHECKERS[kind]
    found = f", not {kind[:40]!r}" if isinstance(kind, str) else ""
    raise Unreadable(f"not a certificate: 'format' must be one of {', '.join(_CHECKERS)}{found}")
