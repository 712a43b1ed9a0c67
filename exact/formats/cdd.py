"""A region in the .ine and .ext files that cddlib and lrs read."""

from collections.abc import Sequence
from fractions import Fraction

from exact.geometry.representations import Region
from exact.rational import format_vector

_CDDLIB_BUFFER = 1024  # bytes for one number and the zero that ends it


def ine_text(region: Region) -> str:
    """A row `b -a` for each half-space a · p ≤ b."""
    rows = [(h.at_most, *(-a for a in h.normal)) for h in region.halfspaces]
    return _text(region, "H-representation", rows)


def ext_text(region: Region) -> str:
    """A row `1 p` for each vertex p. An empty region has no rows."""
    rows = [(Fraction(1), *vertex) for vertex in region.vertices]
    return _text(region, "V-representation", rows)


def overflow_warning(text: str) -> str | None:
    """What to tell the user if a number in the file is too long for cddlib's own programs."""
    longest = max(map(len, text.split()))
    if longest < _CDDLIB_BUFFER:
        return None
    return (
        f"a number here has {longest:,} characters, and cddlib's reader overflows its buffer of "
        f"{_CDDLIB_BUFFER:,}: it may crash or misread the file. Use lrs, or --json"
    )


def _text(region: Region, representation: str, rows: Sequence[Sequence[Fraction]]) -> str:
    # No target's name goes in: both programs obey words such as `begin` even in a comment.
    title = "P" if region.k is None else "R"
    title += ("" if region.target is None else "_t") + ("" if region.k is None else f"^{region.k}")
    columns = len(region.halfspaces[0].normal) + 1
    body = [" " + " ".join(format_vector(row)) for row in rows]
    lines = [title, representation, "begin", f" {len(rows)} {columns} rational", *body, "end"]
    return "\n".join(lines) + "\n"
