"""Which bundles keep their shapes: all but the fewest edges.

This is an implicit hitting set (Moreno-Centeno and Karp 2013). Conflicts are collected as they are
met, and a lightest set that touches them all is left out. Once the rest has no conflict, no lighter
set can do. The problem is NP-hard, so when the work is spent the set only grows.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations

from nx_orthocompact.model.contradictions import contradictions
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.relaxed import tuning
from nx_orthocompact.relaxed.bundles import Bundle, Skeleton

Conflict = Sequence[int]  # bundles that cannot all keep their shapes


def to_change(nodes: int, bundles: Sequence[Bundle], settings: Settings) -> set[int]:
    """The bundles without which the others have a drawing."""
    weights = [len(bundle.edges) for bundle in bundles]
    affordable = tuning.CHOICE_WORK * (1 + settings.effort) // (nodes + len(bundles))
    rounds = min(affordable, tuning.CHOICE_ROUNDS * (1 + settings.effort))
    known: list[Conflict] = []
    dropped: set[int] = set()
    while found := conflicts(nodes, bundles, dropped):
        known += found
        rounds -= 1
        if rounds >= 0 and not settings.clock.expired():
            dropped = _cover(known, weights)
        else:
            dropped |= _greedy_cover(found, weights)

    # A greedy choice may have dropped a bundle whose conflicts were all ended by later ones.
    needed = {touched.pop() for own in known if len(touched := dropped.intersection(own)) == 1}
    for b in sorted(dropped - needed)[:affordable]:
        if not settings.clock.expired() and not conflicts(nodes, bundles, dropped - {b}):
            dropped.remove(b)
    return dropped


def conflicts(
    nodes: int, bundles: Sequence[Bundle], dropped: Collection[int] = ()
) -> list[Conflict]:
    """Some conflicts among the bundles that are left; none if they have a drawing."""
    kept = [b for b in range(len(bundles)) if b not in dropped]
    skeleton = Skeleton(nodes, [bundles[b] for b in kept])
    found: list[Conflict] = []
    for ends in skeleton.ends.values():
        # Only one neighbour can lie straight ahead.
        rivals = [b for b, _ in ends if skeleton.is_straight(b)]
        rivals.sort(key=lambda b: -len(skeleton.bundles[b].edges))
        found += combinations(rivals[: tuning.RIVALS], 2)
        found += ((b,) for b in rivals[tuning.RIVALS :])
    for axis in (0, 1):
        found += contradictions(skeleton.size, skeleton.steps(axis))
    return [[kept[b] for b in conflict] for conflict in found]


def _cover(known: Sequence[Conflict], weights: Sequence[int]) -> set[int]:
    """A light set that touches every conflict. Those with nothing in common are solved apart."""
    parts = Partition(len(weights))
    for conflict in known:
        for b in conflict:
            parts.union(conflict[0], b)
    clusters: dict[int, list[Conflict]] = defaultdict(list)
    for conflict in sorted(known, key=len):
        clusters[parts.find(conflict[0])].append(conflict)
    return {b for cluster in clusters.values() for b in _lightest_cover(cluster, weights)}


def _lightest_cover(known: Sequence[Conflict], weights: Sequence[int]) -> set[int]:
    """Branch and bound. Each branch takes one bundle of a conflict, and rules out those before."""
    best = _greedy_cover(known, weights)
    least = sum(weights[b] for b in best)
    stack: list[tuple[list[int], Sequence[Conflict]]] = [([], known)]
    for _ in range(tuning.COVER_BRANCHES * 10 // (10 + len(known))):
        if not stack:
            break
        chosen, left = stack.pop()
        weight = sum(weights[b] for b in chosen)
        if not all(left) or weight + _lower_bound(left, weights) >= least:
            continue
        if not left:
            best, least = set(chosen), weight
            continue
        options = min(left, key=len)
        for i, b in enumerate(options):
            barred = set(options[:i])
            rest = [[c for c in own if c not in barred] for own in left if b not in own]
            stack.append(([*chosen, b], rest))
    return best


def _lower_bound(known: Sequence[Conflict], weights: Sequence[int]) -> int:
    """Conflicts that have nothing in common each cost at least their lightest bundle."""
    seen: set[int] = set()
    bound = 0
    for conflict in known:
        if seen.isdisjoint(conflict):
            seen.update(conflict)
            bound += min(weights[b] for b in conflict)
    return bound


def _greedy_cover(known: Sequence[Conflict], weights: Sequence[int]) -> set[int]:
    """From each open conflict the bundle that ends most for its weight; of equals, the latest."""
    counts = Counter(b for conflict in known for b in conflict)
    containing: dict[int, list[Conflict]] = defaultdict(list)
    for conflict in known:
        for b in conflict:
            containing[b].append(conflict)
    chosen: set[int] = set()
    for conflict in sorted(known, key=len):
        if chosen.isdisjoint(conflict):
            best = max(conflict, key=lambda b: (counts[b] / weights[b], b))
            for ended in containing[best]:
                if chosen.isdisjoint(ended):
                    counts.subtract(ended)
            chosen.add(best)
    return chosen
