"""What a release offered still works, and what it stored still opens whole."""

import json
import pickle
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from released.record import SCRIPTS, contents, interface

import nx_orthocompact as oc

RELEASES = {
    path.parent: json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("*/facts.txt"))
}
FILES = [folder / name for folder, facts in RELEASES.items() for name in facts["files"]]


def named(path):
    return f"{path.parent.name}/{path.name}"


def lost(before, now):
    return sorted(set(before).difference(now))


def test_every_name_parameter_and_flag_is_still_there():
    assert RELEASES
    for facts in RELEASES.values():
        assert not lost(facts["interface"], interface(facts["commands"]))


@pytest.mark.parametrize("path", FILES, ids=named)
def test_a_stored_file_opens_whole(path):
    assert not lost(RELEASES[path.parent]["files"][path.name], contents(path))


@pytest.mark.parametrize("path", [p for p in FILES if p.suffix == ".pickle"], ids=named)
def test_a_pickled_drawing_can_still_be_shown_saved_and_pickled(path, tmp_path):
    drawing = pickle.loads(path.read_bytes())
    assert isinstance(drawing, oc.Drawing)
    assert ElementTree.fromstring(drawing.to_svg()).tag.endswith("svg")
    assert pickle.loads(pickle.dumps(drawing)).routes == drawing.routes
    for suffix in ("graphml", "json", "gml", "dot"):
        drawing.save(tmp_path / f"again.{suffix}")
        graph = oc.read(tmp_path / f"again.{suffix}")
        assert (len(graph), graph.number_of_edges()) == (len(drawing.pos), len(drawing.routes))


@pytest.mark.parametrize(
    "path", [p for p in FILES if p.stem in ("kiln", "trams") or p.name == "boxes.gml"], ids=named
)
def test_the_command_draws_a_stored_file_again(path, tmp_path):
    subprocess.run([SCRIPTS / "nx-orthocompact", path, "-o", tmp_path / "again.svg"], check=True)
    text = "".join(ElementTree.parse(tmp_path / "again.svg").getroot().itertext())
    assert {"kiln": "Töpfer", "trams": "Mühle", "boxes": "Säge"}[path.stem] in text
