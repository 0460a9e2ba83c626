"""The choice among embeddings and shapes."""

from random import Random

from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.representation.diagram import Diagram
from nx_orthocompact.representation.planarization import Planarization
from nx_orthocompact.representation.settings import Settings
from nx_orthocompact.shaping.annealing import Trial
from nx_orthocompact.shaping.darts import Darts
from nx_orthocompact.shaping.embeddings import Vary, good_embeddings
from nx_orthocompact.shaping.figure import Figure
from nx_orthocompact.shaping.folding import Trees, meanders
from nx_orthocompact.shaping.kandinsky import cheapest_turns
from nx_orthocompact.shaping.merit import Merit, astray
from nx_orthocompact.shaping.orthogonal import pose, pose_turns
from nx_orthocompact.shaping.posed import Posed


def choose_shape(
    diagram: Diagram, planarization: Planarization, vary: Vary, settings: Settings
) -> Posed:
    if not settings.effort or not planarization.origin or planarization.heading is not None:
        return pose(diagram, planarization)
    rng, merit, clock = Random(settings.seed), Merit(diagram, settings.goal), settings.clock
    size = len(planarization.origin) // 2
    work = settings.effort * min(size, 100) / size
    planes = good_embeddings(
        diagram, planarization, vary, merit, int(40 * work), rng, clock.share(0.3)
    )
    trials = []
    for i in range(1 + int(work)):
        if i and clock.expired():
            break
        darts = Darts(diagram, planes[i % len(planes)])
        turns, aims = cheapest_turns(darts, rng if i else None)
        trial = Trial(Figure(darts, turns, aims.ports), merit)
        trees = Trees(trial.figure, trial.gauge.reach[0])
        row = trial.figure.size**0.5
        trial.offer(meanders(trial.figure, row))
        trial.offer(trees.packed({}))
        trial.offer(trees.packed(trees.folds(row)))
        trials.append(trial)
    while True:
        for trial in trials:
            trial.anneal(int(150 * work / len(trials)), rng, clock.share(0.5))
        trials.sort(key=lambda t: t.cost)
        if len(trials) <= 2:
            break
        trials = trials[: (len(trials) + 1) // 2]
    best = None
    for trial in trials:
        if best and clock.expired():
            break
        figure = trial.figure
        posed = pose_turns(figure.darts, figure.turns(), figure.ports)
        if len(trials) == 1:
            return posed
        box = solve(posed.problem, settings.goal, clock, "heuristic").box
        flows = (([figure.way[h] for h in path], f, firm) for path, f, firm in figure.flows)
        cost = merit.of_lines(posed.bends + astray(flows), posed.crossings) + merit.of_box(
            *(s + merit.gap for s in box)
        )
        if not best or cost < best[0]:
            best = cost, posed
    return best[1]
