"""The few graph algorithms that the core needs where importing networkx would take too long."""

from collections.abc import Iterable, Sequence


def depth_first(after: Sequence[Sequence[int]], roots: Iterable[int]) -> list[list[int]]:
    """The trees of a depth-first search, each in the order in which its nodes are finished."""
    seen, trees = [False] * len(after), []
    for root in roots:
        if not seen[root]:
            seen[root], stack, tree = True, [(root, iter(after[root]))], []
            while stack:
                for w in stack[-1][1]:
                    if not seen[w]:
                        seen[w] = True
                        stack.append((w, iter(after[w])))
                        break
                else:
                    tree.append(stack.pop()[0])
            trees.append(tree)
    return trees


def distances(neighbours: Sequence[Sequence[int]], source: int) -> list[int]:
    """The fewest edges from the source to each node, or -1, by a breadth-first search."""
    distance = [-1] * len(neighbours)
    distance[source], queue = 0, [source]
    for v in queue:
        for w in neighbours[v]:
            if distance[w] < 0:
                distance[w] = distance[v] + 1
                queue.append(w)
    return distance


def strong_components(count: int, arcs: Iterable[tuple[int, int]]) -> list[int]:
    """For each node the number of its strongly connected component, by Kosaraju's two searches."""
    after: list[list[int]] = [[] for _ in range(count)]
    before: list[list[int]] = [[] for _ in range(count)]
    for u, v in arcs:
        after[u].append(v)
        before[v].append(u)
    finished, knot = [v for tree in depth_first(after, range(count)) for v in tree], [0] * count
    for i, tree in enumerate(depth_first(before, reversed(finished))):
        for v in tree:
            knot[v] = i
    return knot


class Partition:
    """Disjoint sets of the numbers below a count."""

    def __init__(self, count: int) -> None:
        self._parent = list(range(count))

    def find(self, v: int) -> int:
        parent = self._parent
        while parent[v] != v:
            parent[v] = parent[parent[v]]
            v = parent[v]
        return v

    def union(self, u: int, v: int) -> bool:
        """Whether the two were apart. The lesser number stands for both."""
        u, v = self.find(u), self.find(v)
        if u < v:
            self._parent[v] = u
        else:
            self._parent[u] = v
        return u != v
