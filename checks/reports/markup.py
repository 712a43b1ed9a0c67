"""Text on its way into XML or HTML."""

import re

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Spell out the characters that XML cannot hold even when escaped, such as a solver's ESC."""
    return _FORBIDDEN.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
