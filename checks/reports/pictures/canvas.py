"""The look that all pictures share, and their file formats."""

import io
import logging
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from checks.reports.markup import printable
from exact.rational import approximate, format_rational

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INK, MUTED, FAINT = "#1c2430", "#667085", "#d0d5dd"
ALARM, GOLD = "#c4291c", "#ffc83d"
# Told apart with any kind of colour blindness (Okabe and Ito).
TARGET_COLOURS = ("#0072b2", "#e69f00", "#009e73")

MARKERS: dict[str, dict[str, Any]] = {
    "optimum": {"marker": "*", "markersize": 15, "color": GOLD, "markeredgecolor": INK},
    "suspect": {"marker": "X", "markersize": 10, "color": ALARM, "markeredgecolor": "white"},
    "other": {"marker": "o", "markersize": 5, "color": "white", "markeredgecolor": INK},
}

_MORE_SCRIPTS = ("Noto Sans CJK JP", "Noto Sans", "Arial Unicode MS", "Droid Sans Fallback")
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a target may be called $x$
    "font.size": 9.5,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.7,
    "axes.titlesize": 10.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
    "lines.markeredgewidth": 0.8,
    "savefig.dpi": 130,
    "savefig.bbox": "tight",
    "savefig.pad_inches": 0.15,
    "svg.fonttype": "none",
    "svg.hashsalt": "exact-ssg",
    "pdf.fonttype": 42,
}
# Without a date, the same game gives the same file.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None},
}


@dataclass(frozen=True)
class Mark:
    """A coverage vector to point out."""

    label: str
    point: tuple[Fraction, ...]
    kind: Literal["optimum", "suspect", "other"] = "suspect"


def new_figure(width: float, height: float, layout: Any = "constrained") -> "Figure":
    """An empty figure of this size in inches, which no window or global list holds on to."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout=layout)


def render(file_format: str, draw: Callable[..., "Figure"], *subject: object) -> bytes:
    """The figure that `draw` makes of `subject`, as "png", "svg" or "pdf".

    It has our style whatever the user's matplotlibrc says: with `usetex`, names would be code.
    """
    from matplotlib import font_manager, style

    installed = {font.name for font in font_manager.fontManager.ttflist}
    fonts = ["DejaVu Sans", *(name for name in _MORE_SCRIPTS if name in installed), "sans-serif"]
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    picture = io.BytesIO()
    with style.context(["default", _STYLE | {"font.family": fonts}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|.* does not support .* natively")
        draw(*subject).savefig(picture, format=file_format, metadata=_METADATA[file_format])
    return picture.getvalue()


def short(name: str, most: int = 22) -> str:
    """A long name keeps both its ends, since names often differ only in the last characters."""
    name = printable(name)
    return name if len(name) <= most else f"{name[: most - 8]}…{name[-7:]}"


def superscript(text: str) -> str:
    return text.translate(str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"))


def brief(value: Fraction) -> str:
    """Exact when that is short, else rounded and marked so."""
    text = format_rational(value)
    return text.replace("-", "−") if len(text) <= 9 else f"≈{scientific(value)}"


def scientific(value: Fraction) -> str:
    digits, _, exponent = approximate(value, 6 if 1000 < abs(value) < 10**6 else 4).partition("e")
    if exponent:
        digits = f"{digits} × 10{superscript(exponent.lstrip('+'))}".removeprefix("1 × ")
    return digits.replace("-", "−")
