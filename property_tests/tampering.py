"""Every way to change one field of a JSON document."""

from fractions import Fraction


def edits(value, place="$"):
    """Pairs of where the change is, and a changed copy."""
    if isinstance(value, dict):
        yield f"{place} + key", {**value, "extra": 1}
        for key, item in value.items():
            yield f"{place} - {key}", {k: v for k, v in value.items() if k != key}
            for inner, changed in edits(item, f"{place}.{key}"):
                yield inner, {**value, key: changed}
    elif isinstance(value, list):
        yield f"{place} + item", [*value, value[-1] if value else 1]
        for i, item in enumerate(value):
            yield f"{place} - [{i}]", value[:i] + value[i + 1 :]
            for inner, changed in edits(item, f"{place}[{i}]"):
                yield inner, [*value[:i], changed, *value[i + 1 :]]
    else:
        for changed in _other_values(value):
            yield f"{place} = {changed!r}", changed
    if value is not None:
        yield f"{place} = null", None


def _other_values(value):
    if value is None or isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1, str(value)]
    try:
        return [
            str(Fraction(value) + step)
            for step in (1, -1, Fraction(1, 10**40), Fraction(-1, 10**40))
        ]
    except ValueError:
        return [f"{value}x"]
