import io
import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.cli.console import summary
from nx_orthocompact.adapters.cli.orthocompact import main
from nx_orthocompact.adapters.common.options import Report

KINDS = "boxes", "layered"
LOOP = {"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "a", "shape": "ENWS"}]}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.json").write_text(json.dumps(LOOP))


def test_it_writes_the_file_and_says_one_line(capsys):
    assert main(["in.json", "-o", "OUT.SVG"]) == 0
    out, err = capsys.readouterr()
    assert not out and Path("OUT.SVG").read_text().startswith("<svg")
    assert err == (
        "1 node, 1 edge, 3 bends, 0 crossings: 1 x 1, area 1, proved least area for this shape\n"
    )


def test_a_gap_is_never_rounded_away():
    line = summary(Report(2, 1, 1000, 1000, 999_999, False, 0, 0), "area")
    assert line.endswith("area 1000000, gap 0.1% to the lower bound 999999 on the area")


def test_a_weak_bound_is_left_out():
    assert summary(Report(2, 1, 10, 10, 50, False, 0, 0), "area").endswith("100, not proved")


def test_a_proof_says_what_it_held_fixed():
    boxes, layered = (summary(Report(2, 1, 9, 9, 81, True, 0, 0, k), "area") for k in KINDS)
    assert all(word in boxes for word in ("shape", "sizes", "alignments", "port", "label"))
    assert "ranks" in layered and "ranks" not in boxes


def test_an_unforeseen_exception_is_one_line(capsys, monkeypatch):
    monkeypatch.setattr(pipeline, "draw", lambda *_: {}["key\n"])
    assert main(["in.json", "-o", "out.svg"]) == 1
    err = capsys.readouterr().err
    assert err.count("\n") == 1 and "KeyError" in err and "test_orthocompact.py" in err
    assert not Path("out.svg").exists()


def test_without_a_file_to_write_it_keeps_the_format(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(json.dumps(LOOP).encode())))
    assert main(["-q", "--node-size", "8x4", "--spacing", "2", "--method", "fpt"]) == 0
    out, err = capsys.readouterr()
    left, bottom, right, top = json.loads(out)["nodes"][0]["box"]
    assert (right - left, top - bottom, err) == (8, 4, "")


def test_the_installed_command_is_a_dot_filter():
    command = Path(sys.executable).with_name("nx-orthocompact")
    run = subprocess.run([command], input=b"digraph { a -> b }", capture_output=True, check=True)
    assert run.stdout.startswith(b"digraph") and b"pos=" in run.stdout
    assert run.stderr.count(b"\n") == 1


def test_dot_can_become_any_other_format():
    Path("in.gv").write_text("digraph { a -> b }")
    assert main(["in.gv", "-o", "out.json"]) == 0
    assert len(json.loads(Path("out.json").read_text())["edges"][0]["route"]) == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.json"], "missing.json: cannot be read"),
        (["-", "in.json"], "several inputs"),
        (["empty"], "empty"),
        (["bad.json"], "unknown letter"),
        (["in.json", "--max-width", "0"], "fit"),
        (["in.json", "--time-limit", "-1"], "time_limit"),
        (["in.json", "-T", "geojson"], "transit"),
        (["in.json", "-o", "out.bmp"], "out.bmp"),
        (["in.json", "-o", "nowhere/out.svg"], "folder"),
    ],
)
def test_a_failure_is_one_line_and_touches_nothing(arguments, words, capsys):
    Path("empty").touch()
    Path("bad.json").write_text(json.dumps(LOOP).replace("ENWS", "EX").replace('"a"', '"a\\n"'))
    Path("out.svg").write_text("old")
    before = sorted(Path().iterdir())
    assert main(["-o", "out.svg", *arguments]) == 1
    out, err = capsys.readouterr()
    assert not out and err.count("\n") == 1 and words in err
    assert Path("out.svg").read_text() == "old" and sorted(Path().iterdir()) == before


def test_a_bad_flag_is_one_line(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["--node-size", "large"])
    assert capsys.readouterr().err.count("\n") == 1


def test_a_terminal_sees_progress(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    main(["in.json", "-o", "out.svg"])
    *progress, last = capsys.readouterr().err.split("\r")
    assert "area 1, lower bound 1" in progress[-1] and "proved" in last


@pytest.mark.parametrize(("presses", "status"), [(1, 0), (2, 130)])
def test_ctrl_c_ends_the_search_and_a_second_one_the_command(presses, status, monkeypatch, capsys):
    draw, handler = pipeline.draw, signal.getsignal(signal.SIGINT)

    def interrupted(diagram, settings):
        for _ in range(presses):
            signal.raise_signal(signal.SIGINT)
        assert settings.clock.expired()
        return draw(diagram, settings)

    monkeypatch.setattr(pipeline, "draw", interrupted)
    assert main(["in.json", "-o", "out.svg", "--time-limit", "none"]) == status
    assert Path("out.svg").exists() == (status == 0) and "interrupted" in capsys.readouterr().err
    assert signal.getsignal(signal.SIGINT) is handler
