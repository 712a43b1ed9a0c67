"""Reading the HTML and SVG that we write, and a game with awkward names to put in them."""

import base64
from html.parser import HTMLParser
from xml.etree import ElementTree

from exact import Game, Payoff, Target

AWKWARD_NAMES = ["<script>", "=1+1", "$x$", "_a", '"&amp;\\b{', "{{ 7*7 }}\uffff"]


def zero_sum(names, prizes, resources=1):
    targets = (
        Target(name, Payoff(prize, 0), Payoff(-Payoff(prize, 0).uncovered, 0))
        for name, prize in zip(names, prizes, strict=True)
    )
    return Game(targets, resources)


def svg_text(svg):
    """Every piece of text in a picture. Parsing shows that it is well formed."""
    root = ElementTree.fromstring(svg)
    assert not [element for element in root.iter() if element.tag.endswith("script")]
    return [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.addresses, self.rows, self.text = set(), [], [], ""
        self._in_cell = False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for key, value in attributes if key in ("src", "href")]
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        if tag in ("td", "th"):
            self.rows[-1][-1] = " ".join(self.rows[-1][-1].split())
            self._in_cell = False

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data

    def pictures(self):
        prefix = "data:image/svg+xml;base64,"
        found = (address for address in self.addresses if address.startswith(prefix))
        return [svg_text(base64.b64decode(address.removeprefix(prefix))) for address in found]
