import subprocess
import sys
from unittest import mock
from xml.etree import ElementTree

import networkx as nx
from svgwrite.base import BaseElement

import nx_orthocompact as oc
from nx_orthocompact.adapters.pictures.marks import Plate, Text
from nx_orthocompact.adapters.pictures.svg import to_svg


def test_svgwrite_writes_every_element():
    drawing = oc.compact(nx.DiGraph([("a", "two\nlines")]), fit_text=True)
    real = BaseElement.get_xml
    with mock.patch.object(BaseElement, "get_xml", autospec=True, side_effect=real) as spy:
        svg = drawing.to_svg()
    assert spy.call_count == len(list(ElementTree.fromstring(svg).iter()))


def test_text_stays_text():
    said = "</text><b a='1'> &amp; \"]]>"
    marks = [
        Plate((0, 0, 9, 9), 0, "red", "red", 1, said + "\0"),
        Text(f"{said}\n{said}", (0, 0), 12, "middle", "red"),
    ]
    title, text = ElementTree.fromstring(to_svg({"all": marks}, 0))[1]
    assert list(title.itertext()) == [said + "\ufffd"] and list(text.itertext()) == [said, said]


def test_svgwrite_is_imported_for_svg_only(tmp_path):
    code = """if True:
        import sys, networkx as nx, nx_orthocompact as oc
        for name in "a.dot", "a.svg":
            oc.write(nx.path_graph(2), name)
            print("svgwrite" in sys.modules)"""
    printed = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=tmp_path)
    assert printed.split() == ["False", "True"]
