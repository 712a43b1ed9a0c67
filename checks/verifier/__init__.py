"""Re-checks certificates with the standard library alone. It shares no code with `exact`.

Each kind of certificate has a module whose `check(document)` raises `Rejected` or returns what
it proved and what it took on trust.
"""

import importlib
import os
from dataclasses import dataclass
from typing import Any, Literal, TypeGuard

from checks.verifier.files import read_json
from checks.verifier.game import has_attacker, require_same_game
from checks.verifier.reading import Rejected, TooLarge, Unreadable

__all__ = ["Verification", "verify"]

_CHECKERS = {
    "exact-ssg/claims-certificate/1": "checks.verifier.claims",
    "exact-ssg/solution-certificate/1": "checks.verifier.solution",
    "exact-ssg/transcript/1": "checks.verifier.transcript",
}


@dataclass(frozen=True)
class Verification:
    """`unreadable` is not a certificate at all; `undecided` is too large to check."""

    status: Literal["valid", "rejected", "undecided", "unreadable"]
    reason: str = ""
    proved: tuple[str, ...] = ()
    trusted: tuple[str, ...] = ()

    @property
    def valid(self) -> bool:
        return self.status == "valid"

    def __bool__(self) -> bool:
        return self.valid


def is_certificate_format(kind: object) -> TypeGuard[str]:
    return isinstance(kind, str) and kind in _CHECKERS


def verify(
    certificate: str | os.PathLike[str] | dict[str, Any], *, game: dict[str, Any] | None = None
) -> Verification:
    """Check a certificate, given as a path or parsed JSON.

    `game`, a game as `exact-ssg convert` writes it, must then be the certificate's own.
    """
    try:
        document: Any = certificate
        if isinstance(certificate, str | os.PathLike):
            document = read_json(certificate)
        kind = document.get("format") if isinstance(document, dict) else None
        if not is_certificate_format(kind):
            found = f", not {kind[:40]!r}" if isinstance(kind, str) else ""
            raise Unreadable(
                f"not a certificate: 'format' must be one of {', '.join(_CHECKERS)}{found}"
            )
        if game is not None:
            require_same_game(document.get("game"), game)
        proved, trusted = importlib.import_module(_CHECKERS[kind]).check(document)
    except Rejected as failure:
        return Verification("rejected", str(failure))
    except TooLarge as failure:
        return Verification("undecided", str(failure))
    except Unreadable as failure:
        return Verification("unreadable", str(failure))
    if game is not None:
        part = "" if has_attacker(document["game"]) else "the defender's side of "
        proved = [*proved, f"the certificate is about {part}the given game"]
    return Verification("valid", proved=tuple(proved), trusted=tuple(trusted))
