"""Simulated annealing on an orthogonal representation, with moves that keep every face closed."""

from random import Random

from nx_orthocompact.model.settings import Clock
from nx_orthocompact.search import tuning
from nx_orthocompact.search.representation import FREE, Change, Representation
from nx_orthocompact.search.trial import Trial


def anneal(trial: Trial, steps: float, rng: Random, clock: Clock) -> None:
    """End in the best state found. A step is the measuring of one state."""
    rep, least, best = trial.rep, trial.cost, trial.rep.saved()
    swings = tuning.SWINGS * min(1, 4 * len(rep.bridges) / rep.size)
    critical, step = trial.critical(), 0.0
    while step < steps and not clock.expired():
        if rng.random() < tuning.STEERED:
            half = rng.choice(rep.halves[rng.choice(critical)])
        else:
            half = rng.randrange(len(rep.way))
        if rng.random() >= swings:
            change = _turned(rep, half, rng.choice((1, -1)))
        else:
            bridges = [h for h in (half, half ^ 1) if h in rep.outwards]
            change = _rehung(rep, rng.choice(bridges or rep.bridges), rng)
        heat, measured = tuning.HEAT / rep.size * (1 - step / steps), trial.measured
        if trial.offer(change, heat * rng.expovariate(1) + 1e-9):
            critical = trial.critical()
            if trial.cost < least:
                least, best = trial.cost, rep.saved()
        step += trial.measured - measured or tuning.FUTILE * (1 + bool(change))
    trial.restore(best, least)
    trial.spin()


def _turned(rep: Representation, half: int, turn: int) -> Change:
    """Turn a link by a right angle, with every link that it would run into or is fixed to.

    Nothing, if that is much of the rep: it is then the rest that should turn the other way.
    """
    if half in rep.stuck:
        return {}
    way, slot, vertex = rep.way, rep.slot, rep.vertex
    queue = [half & ~1]
    seen, most = set(queue), min(tuning.LARGEST_TURN, len(way) // 4 + 2)
    for link in queue:
        for end in (link, link ^ 1):
            v = vertex[end]
            hit = slot[4 * v + (way[end] + turn & 3)]
            for other in rep.halves[v] if rep.rigid[v] else (hit,):
                if other != FREE and other & ~1 not in seen:
                    seen.add(other & ~1)
                    queue.append(other & ~1)
        if len(queue) > most:
            return {}
    return {half: way[half] + turn & 3 for half in queue}


def _rehung(rep: Representation, bridge: int, rng: Random) -> Change:
    """Swing the part beyond a bridge to another side, trading places if need be, or mirror it."""
    way, v = rep.way, rep.vertex[bridge]
    turn = 0 if rep.ordered[v] else rng.randrange(4)
    other = rep.slot[4 * v + (way[bridge] + turn & 3)]
    if turn and other != FREE and other not in rep.outwards:
        turn = 0
    part = rep.beyond(bridge)
    mirror = not turn or rng.random() < 0.5
    if mirror and not any(rep.handed[rep.vertex[half ^ 1]] for half in part):
        change = {half: 2 * way[bridge] - way[half] + turn & 3 for half in part}
    else:
        change = {half: way[half] + turn & 3 for half in part}
    if turn and other != FREE:
        change.update((half, way[half] - turn & 3) for half in rep.beyond(other))
    return {half: new for half, new in change.items() if new != way[half]}
