import doctest
import inspect
import subprocess
import sys

import matplotlib
import networkx as nx
import pytest

import nx_orthocompact as oc

matplotlib.use("agg")

PUBLIC = [getattr(oc, name) for name in oc.__all__]
WITH_EXAMPLES = [*filter(inspect.isfunction, PUBLIC), oc.Drawing]


@pytest.mark.parametrize("thing", WITH_EXAMPLES, ids=lambda thing: thing.__name__)
def test_the_example_in_the_docstring_runs(thing, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner()
    for test in doctest.DocTestFinder().find(thing, globs={"nx": nx, "oc": oc}):
        runner.run(test)
    assert runner.tries and not runner.failures


def test_every_error_is_a_networkx_one():
    errors = [c for c in PUBLIC if inspect.isclass(c) and issubclass(c, Exception)]
    errors.remove(oc.LayoutWarning)
    assert len(errors) == 4 and all(issubclass(error, nx.NetworkXException) for error in errors)


def test_import_loads_no_solver_no_graphviz_and_no_matplotlib():
    code = "import sys, nx_orthocompact; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"ortools", "pysat", "pygraphviz", "matplotlib"} & set(loaded)
