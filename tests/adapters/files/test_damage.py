"""Whatever is done to a file, it is drawn or refused with a cause, and nothing else happens."""

import random
import re
import warnings

import pytest

import nx_orthocompact as oc
from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.common.options import Options

SAMPLES = {
    "graphml": """<graphml><key id="s" for="edge" attr.name="w" attr.type="int"><default>1</default>
</key><key id="x" attr.name="x" attr.type="int"/><graph edgedefault="directed"><node id="g"><graph>
<node id="a"><data key="x">4</data></node></graph></node><node id="b"/>
<edge id="e" source="a" target="b" directed="false"/></graph></graphml>""",
    "xml": """<graphml xmlns:y="y"><key id="n" for="node" yfiles.type="nodegraphics"/>
<key id="e" for="edge" yfiles.type="edgegraphics"/><graph edgedefault="directed"><node id="t">
<data key="n"><y:TableNode><y:Geometry x="0" y="0" width="300" height="230"/><y:Table>
<y:Insets top="30"/><y:Columns><y:Column width="280"/></y:Columns><y:Rows>
<y:Row height="100" id="r"><y:Insets left="20"/></y:Row><y:Row height="100"/></y:Rows>
</y:Table></y:TableNode></data><graph>
<node id="a"><data key="n"><y:ShapeNode><y:Geometry x="50" y="50" width="30" height="30"/>
<y:NodeLabel fontSize="12" modelName="sides">A</y:NodeLabel></y:ShapeNode></data></node>
</graph></node>
<node id="b"><data key="n"><y:ShapeNode><y:Geometry x="400" y="50" width="30" height="30"/>
</y:ShapeNode></data></node><edge source="a" target="b"><data key="e"><y:PolyLineEdge>
<y:Path sx="0" sy="0" tx="0" ty="0"><y:Point x="9" y="9"/></y:Path></y:PolyLineEdge></data></edge>
</graph></graphml>""",
    "gml": """graph [ directed 1 node [ id 7 label "a" graphics [ x 0 y 0 w 41 h 30 type "oval" ] ]
node [ id 8 label "b" graphics [ x 90 y 9 w 30 h 30 ] gid 9 ] node [ id 9 label "g" isGroup 1 ]
edge [ source 7 target 8 label "x" graphics [ arrow "last" Line [ point [ x 3 y 4 ] ] ]
edgeAnchor [ xSource 0.1 ] ] ]""",
    "gexf": """<gexf xmlns:viz="a/viz"><graph defaultedgetype="directed"><attributes class="node">
<attribute id="0" title="n" type="float"/></attributes><nodes><node id="a" label="A"><attvalues>
<attvalue for="0" value="1"/></attvalues><viz:position x="1" y="2"/><viz:size value="9"/></node>
<node id="b" pid="c"><viz:color r="1" g="2" b="3"/></node><node id="c"/></nodes>
<edges><edge id="0" source="a" target="b" weight="2"/></edges></graph></gexf>""",
    "json": """{"directed": true, "graph": {}, "nodes": [{"id": "a", "x": 1, "y": 2, "lat": 3},
{"name": "b", "groups": ["g"], "width": 9, "height": 9}],
"links": [{"source": "a", "target": "b", "key": 0, "route": [[1, 2], [3, 4]]}]}""",
    "cyjs": """{"data": {}, "elements": {"nodes": [{"data": {"id": "a", "parent": "p"},
"position": {"x": 1, "y": 2}}, {"data": {"id": "p"}}, {"data": {"id": "b"}}],
"edges": [{"data": {"source": "a", "target": "b"}}]}}""",
    "csv": 'Title;;\nSource;Target;Type;Weight\n"a";"b";"Directed";"1,5"\n"b";"c";"";"2"\n',
    "drawio": """<mxfile><diagram name="p"><mxGraphModel><root><mxCell id="0"/>
<mxCell id="1" parent="0"/><mxCell id="g" value="G" style="swimlane;startSize=20" parent="1"
vertex="1"><mxGeometry width="200" height="200" as="geometry"/></mxCell><mxCell id="a" value="A"
style="rotation=0;fontSize=12;whiteSpace=wrap" parent="g" vertex="1"><mxGeometry x="40" y="40"
width="40" height="40" as="geometry"/></mxCell><mxCell id="p" parent="a" vertex="1">
<mxGeometry x="1" y="0.5" width="8" height="8" relative="1" as="geometry"><mxPoint x="-4"
as="offset"/></mxGeometry></mxCell><UserObject id="b" label="B"><mxCell parent="1" vertex="1">
<mxGeometry x="400" width="40" height="40" as="geometry"/></mxCell></UserObject><mxCell id="e"
style="edgeStyle=x;exitX=1;exitY=0" source="p" target="b" parent="1" edge="1"><mxGeometry
relative="1" as="geometry"><Array as="points"><mxPoint x="300" y="9"/></Array></mxGeometry></mxCell>
<mxCell id="l" value="L" parent="e" vertex="1"><mxGeometry x="-1" relative="1" as="geometry"/>
</mxCell></root></mxGraphModel></diagram></mxfile>""",
}
WORDS = [
    "",
    "x",
    "a",
    "b",
    "g",
    "e",
    "0",
    "1",
    "-5",
    "0.001",
    "nan",
    "inf",
    "1e999",
    "1e8",
    "1e300",
]
PATCHES = ["", "[", "]", "{}", "[]", '"', "<", "0", " null ", "true", "\n", ";", "\ud800", "é"]


def damaged(source, rng):
    """With other values in the place of some, which keeps the syntax, or with a part torn out."""
    for _ in range(rng.randint(1, 2)):
        if rng.random() < 0.7:
            places = re.finditer(r'(?<=")[\w.,-]*(?=")|(?<=[ =>])-?[\d.]+', source)
            (start, stop), patch = rng.choice([m.span() for m in places]), rng.choice(WORDS)
        else:
            start = rng.randrange(len(source))
            stop, patch = (
                start + rng.randint(0, 8),
                rng.choice([*PATCHES, source[start // 2 : start]]),
            )
        source = source[:start] + patch + source[stop:]
    return source.encode(errors="surrogatepass")


@pytest.mark.parametrize("suffix", SAMPLES)
def test_a_damaged_file_is_drawn_or_refused(suffix):
    rng, refused = random.Random(0), 0
    for _ in range(40):
        data, fmt = damaged(SAMPLES[suffix], rng), rng.choice([None, None, "svg", "json"])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", oc.LayoutWarning)
            try:
                assert formats.convert(
                    data, f".{suffix}", fmt, Options(effort=0, method="heuristic")
                )[0]
            except oc.InputError:
                refused += 1
    assert 0 < refused < 40
