"""Names as Gambit's labels, which are printable ASCII with single inner spaces."""

import re
from urllib.parse import quote, unquote


def to_label(name: str) -> str:
    """Whatever Gambit would refuse is percent-encoded, as are commas and braces."""
    label = quote(name, safe=" !#$&'()*+/:;<=>?@[]^`|")
    return re.sub("^ | $|(?<= ) ", "%20", label)


def from_label(label: str) -> str:
    """The inverse of `to_label`. A label that it cannot have written, such as 10%50, is kept."""
    name = unquote(label)
    # Commas and braces stand as they are where a label lists a set of targets.
    ours, theirs = (re.sub("%2C|%7B|%7D|[,{}]", ",", text) for text in (to_label(name), label))
    return name if ours == theirs else label
