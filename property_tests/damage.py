"""Hypothesis strategies that damage a sound file, or its parsed JSON."""

import copy

from hypothesis import strategies as st

_SCRAPS = [
    *(bytes([byte]) for byte in b"\0\xff\x80\n\r\t\\\"'[]{},;:-./e0 #"),
    *(b"NaN", b"null", b"1e999999999", b"\\ud800", b"\xef\xbb\xbf", b"9" * 5000, b"[" * 2000),
]
_VALUES = [
    *(None, True, False, 0, 1, -1, 2, 10**6, 10**18, 10**5000, 0.5, float("nan"), float("inf")),
    *("", "0", "1", "-1", "1/0", "2/7", "0.5", "1e999999999", "9" * 5000, "t1", "\ud800", "a\nb"),
    *([], [[]], [None], ["t1"], ["0"], {}, {"t1": []}),
]


@st.composite
def damaged_bytes(draw, data):
    """One to three spans are cut out, repeated or overwritten."""
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        end = start + draw(st.sampled_from([0, 1, 1, 2, 8, 60, len(data)]))
        patch = draw(st.sampled_from([b"", data[start:end] * 2, *_SCRAPS]))
        data = data[:start] + patch + data[end:]
    return data


@st.composite
def damaged_json(draw, document):
    """One value anywhere is removed, repeated, or replaced by an odd one or by another's."""
    document = copy.deepcopy(document)
    slots = list(_slots(document))
    parent, key = slots[draw(st.integers(0, len(slots) - 1))]
    action = draw(st.sampled_from(["replace", "replace", "borrow", "remove", "repeat"]))
    if action == "replace":
        parent[key] = copy.deepcopy(_VALUES[draw(st.integers(0, len(_VALUES) - 1))])
    elif action == "borrow":
        other, other_key = slots[draw(st.integers(0, len(slots) - 1))]
        parent[key] = copy.deepcopy(other[other_key])
    elif action == "remove":
        del parent[key]
    elif isinstance(parent, list):
        parent.insert(key, copy.deepcopy(parent[key]))
    else:
        parent[f"{key} "] = parent[key]
    return document


def _slots(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from _slots(value[key])
