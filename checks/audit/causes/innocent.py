"""One innocent cause behind an audit's wrong answers, and the option that allows for it."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction

from exact.formats.documents import Document

# Any cause explains a few wrong answers by chance. It must explain this share of them.
_LEAST_SHARE = Fraction(4, 5)


@dataclass
class Innocence:
    """Counts what `judging.explanations` says of each answer."""

    partial: bool = False
    unrounded: bool = False
    whole: int = 0
    places: int = 0
    exponents: Counter[int] = field(default_factory=Counter)
    lost_values: set[str] = field(default_factory=set)

    def add(self, explanations: Document, origin: str) -> None:
        self.partial |= explanations.get("partial", False)
        self.unrounded |= explanations.get("unrounded", False)
        self.whole += explanations.get("whole", False)
        if "exponent" in explanations:
            self.places = max(self.places, explanations["places"])
            self.exponents[explanations["exponent"]] += 1
            if explanations["value_lost"]:
                self.lost_values.add(origin)

    def advice(self, wrong: int) -> Document | None:
        """A `message`, and the `options` that it names."""

        def share(count: int) -> str:
            if count == wrong:
                return "The wrong answer is" if wrong == 1 else f"All {wrong:,} wrong answers are"
            return f"{count:,} of the {wrong:,} wrong answers are"

        # Rounding to d places cannot explain an error in an earlier place than d − 1.
        exponents = [e for e in self.exponents if e >= self.places - 1 > 0]
        rounded = 0 if self.unrounded else sum(self.exponents[e] for e in exponents)
        whole = 0 if self.partial else self.whole
        if not wrong or max(rounded, whole) < _LEAST_SHARE * wrong:
            return None
        if whole >= rounded:
            options, note = ["--whole-schedules"], ""
            cause = f"{share(whole)} right if every unit must run one whole schedule"
        else:
            options, note = ["--tolerance", f"1e-{min(self.places, *exponents)}"], ""
            cause = f"{share(rounded)} right but for rounding to {self.places} decimal places"
            if self.lost_values == {"small-payoffs"}:
                options += ["--skip", "small-payoffs"]
            elif self.lost_values:
                note = " Leave `value` out or unrounded: so few places are too few for its size."
        message = f"{cause}. If that is intended, audit with {' '.join(options)}.{note}"
        return {"message": message, "options": options}
