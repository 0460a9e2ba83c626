"""What is imported when; a fresh process is the only place to see it."""

import subprocess
import sys

import pytest


def printed(code):
    return subprocess.check_output([sys.executable, "-c", code], text=True).split()


@pytest.mark.parametrize("command", ["orthocompact", "orthodot"])
def test_a_small_dot_file_needs_nothing_heavy(command, tmp_path):
    (tmp_path / "in.dot").write_text("digraph { a -> {b c}; b -> d; a -> d [label=x] }")
    loaded = printed(f"""if True:
        import sys
        from nx_orthocompact.adapters.cli.{command} import main
        assert not main([{str(tmp_path / "in.dot")!r}, "-Tsvg", "-o", {str(tmp_path / "out")!r}])
        print(*sys.modules)""")
    heavy = {"networkx", "matplotlib", "pygraphviz", "ortools.sat", "importlib.metadata", "xml"}
    assert "nx_orthocompact.pipeline" in loaded and not heavy & set(loaded)


def test_the_errors_are_networkxs_even_if_it_is_imported_last():
    assert (
        printed("""if True:
        import nx_orthocompact.adapters.cli.orthodot
        from nx_orthocompact import DoesNotFit, OutOfTime, ShapeError
        import networkx as nx
        print(issubclass(ShapeError, nx.NetworkXError),
            issubclass(DoesNotFit, nx.NetworkXUnfeasible),
            issubclass(OutOfTime, nx.NetworkXAlgorithmError))""")
        == ["True"] * 3
    )
