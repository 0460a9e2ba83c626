import pytest
from rendered import Rendered

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.graphviz.dot import source
from nx_orthocompact.adapters.graphviz.dot.document import from_parse, to_text
from nx_orthocompact.adapters.graphviz.dot.process import graphviz
from nx_orthocompact.adapters.graphviz.layout import lay_out


@pytest.fixture(scope="session")
def child():
    """One Graphviz process for most tests, since starting it is most of their time."""
    with graphviz() as process:
        yield process


@pytest.fixture
def parse(child):
    return lambda text: from_parse(child.parse(*source.split(text)))


@pytest.fixture
def laid_out(child, parse):
    child.warnings()  # those of earlier tests

    def run(text, **options):
        document = parse(text)
        lay_out(document, Options(**{"effort": 0, **options}), child)
        return to_text(document)

    return run


@pytest.fixture
def draw(child, laid_out):
    return lambda text, **options: Rendered(child, laid_out(text, **options)).check()


@pytest.fixture
def picture_of_frames(child, laid_out):
    """Unchecked, for drawings in which a node's padding lies across a frame and under its title."""
    return lambda text, **options: Rendered(child, laid_out(text, **options))
