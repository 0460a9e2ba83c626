"""The library's errors.

The core knows nodes and edges by number only, so it raises a `Fault`; an adapter puts the user's
names into it.

The errors are networkx's too. Importing networkx would double the time of a command on a small DOT
file, so they get those bases only when networkx or a public name of this library is in use.
"""

import sys
from collections.abc import Sequence


class Error(Exception):
    """Anything that the library refuses on purpose."""


class InputError(Error):
    """A graph, an option or a file cannot be used as it is, or is past a stated limit."""


class ShapeError(InputError):
    """The given shape has no right-angled drawing without crossings."""


class DoesNotFit(Error):
    """It is proved that no drawing of the shape keeps within `max_width` and `max_height`."""


class OutOfTime(Error):
    """The time limit came before an answer; one may still exist."""


class Fault(Error):
    """Bad input, told by number.

    The template has the fields ``{n[i]}`` and ``{e[i]}`` for the i-th of `nodes` and `edges`, and
    ``{nodes}`` and ``{edges}`` for all of them as a list.
    """

    def __init__(
        self,
        template: str,
        nodes: Sequence[int] = (),
        edges: Sequence[int] = (),
        kind: type[InputError] = ShapeError,
    ) -> None:
        self.template, self.nodes, self.edges, self.kind = template, nodes, edges, kind
        super().__init__(self._fill([str(v) for v in nodes], [str(e) for e in edges]))

    def named(self, nodes: Sequence[object], edges: Sequence[object]) -> InputError:
        """The error for the user, given the names of all nodes and edges."""
        return self.kind(
            self._fill([repr(nodes[v]) for v in self.nodes], [repr(edges[e]) for e in self.edges])
        )

    def _fill(self, nodes: list[str], edges: list[str]) -> str:
        return self.template.format(n=nodes, e=edges, nodes=_listed(nodes), edges=_listed(edges))


def _listed(names: list[str]) -> str:
    return ", ".join(names[:12]) + (f" and {len(names) - 12} more" if names[12:] else "")


def derive_from_networkx() -> None:
    import networkx as nx

    InputError.__bases__ = Fault.__bases__ = Error, nx.NetworkXError
    DoesNotFit.__bases__ = Error, nx.NetworkXUnfeasible
    OutOfTime.__bases__ = Error, nx.NetworkXAlgorithmError


if "networkx" in sys.modules:
    derive_from_networkx()
