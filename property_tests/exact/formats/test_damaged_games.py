"""A damaged game is refused in one line, or is read as a game that can be saved and read again."""

import io
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact import InputError, limits, load_game
from exact.formats import load_defender_side
from exact.formats.documents import game_document, to_json
from property_tests.damage import damaged_bytes, damaged_json
from property_tests.workbooks import HEADER, edited, workbook

pytestmark = pytest.mark.filterwarnings("ignore::exact.ReadingWarning")

JSON = (Path(__file__).parents[2] / "samples" / "game-1.json").read_bytes()
CSV = 'Patrols\nname;Ua_u;Ua_c;Ud_u;Ud_c;notes\n"Café; gate";1.250,5;0;-1/3;0;\n7;1;0;-1;0;x\n'
XLSX = workbook(Data=[HEADER, ["gate", 0.5, 0, "-1/3", 0], [7, 1, 0, -1, 0]])
MORE = settings(max_examples=4 * settings().max_examples)


def check(source, resources=None, load=load_game):
    try:
        game = load(source, resources=resources)
    except InputError as error:
        assert str(error).isprintable() and len(str(error)) < limits.MAX_NAME_LENGTH + 300
    else:
        if load is load_game:
            assert load_game(io.BytesIO(to_json(game_document(game)).encode())) == game


@pytest.mark.parametrize(
    ("content", "resources"),
    [(JSON, None), (CSV.encode(), 1), (CSV.encode("utf-16"), 1), (XLSX, 1)],
    ids=["json", "csv", "utf-16", "xlsx"],
)
@MORE
@given(data=st.data())
def test_damaged_files(content, resources, data):
    assert len(load_game(io.BytesIO(content), resources=resources).targets) == 2
    check(io.BytesIO(data.draw(damaged_bytes(content))), resources)


OTHER_SHAPES = {
    "matrix": ',left,right\nup,"2, 1","4, 0"\ndown,(1; 0),"3, 1"\n',
    "blocks": "Leader,l,r\nu,2,4\nd,1,3\n\nFollower,l,r\nu,1,0\nd,0,1\n",
    "long": "type,p,target,player,u,c,route\nx,1/2,a,att,1,0,n\n,,,def,0,1,n\n"
    "y,50%,a,att,2,0,n\n,,,def,0,1,n",
    "across": "target,a,b\nvalue,1,2\nroute 1,x,\nroute 2,1,1\n",
    "nfg": 'NFG 1 R "" { "a" "b" } { { "u" } { "l" "r" } } "" { { "" 1, 2 } } 1 0',
}


@pytest.mark.parametrize("text", OTHER_SHAPES.values(), ids=OTHER_SHAPES)
@given(data=st.data())
def test_other_shapes_damaged(text, data):
    resources = 1 if "target" in text else None
    assert load_game(io.StringIO(text), resources=resources)
    check(io.BytesIO(data.draw(damaged_bytes(text.encode()))), resources)


@given(st.data())
def test_damaged_worksheets(data):
    check(io.BytesIO(edited(XLSX, lambda xml: data.draw(damaged_bytes(xml)))), 1)


@MORE
@given(st.data())
def test_damaged_objects(data):
    document = data.draw(damaged_json(json.loads(JSON)))
    check(document)
    check(document, load=load_defender_side)
