"""A region in the .ine and .ext files that cddlib and lrs read."""

from collections.abc import Sequence
from fractions import Fraction

from exact.geometry.representations import Region
from exact.rational import format_vector


def ine_text(region: Region) -> str:
    """A row `b -a` for each half-space a · p ≤ b."""
    rows = [(h.at_most, *(-a for a in h.normal)) for h in region.halfspaces]
    return _text(region, "H-representation", rows)


def ext_text(region: Region) -> str:
    """A row `1 p` for each vertex p. An empty region has no rows."""
    rows = [(Fraction(1), *vertex) for vertex in region.vertices]
    return _text(region, "V-representation", rows)


def _text(region: Region, representation: str, rows: Sequence[Sequence[Fraction]]) -> str:
    # No target's name goes in: both programs obey words such as `begin` even in a comment.
    title = "P" if region.k is None else "R"
    title += ("" if region.target is None else "_t") + ("" if region.k is None else f"^{region.k}")
    columns = len(region.halfspaces[0].normal) + 1
    body = [" " + " ".join(format_vector(row)) for row in rows]
    lines = [title, representation, "begin", f" {len(rows)} {columns} rational", *body, "end"]
    return "\n".join(lines) + "\n"
