from itertools import product
from random import Random

import pytest
from planes import ROWS, can_stand

from nx_orthocompact.model.diagram import Port
from nx_orthocompact.topology.ports import choose, in_order, out_of_order


@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_ports_agrees_with_trying_every_choice(seed):
    rng, verdicts = Random(seed), set()
    ports = [Port(side, span) for side in range(4) for span in (None, *ROWS)]
    for _ in range(100):
        ends = [tuple(rng.sample(ports, rng.randint(1, 2))) for _ in range(rng.randint(1, 6))]
        possible = any(can_stand(list(choice)) for choice in product(*ends))
        verdicts.add(possible)
        assert in_order(ends) == possible
        dropped = out_of_order(ends)
        assert bool(dropped) != possible
        kept = [options for i, options in enumerate(ends) if i not in dropped]
        chosen = choose(kept)
        assert can_stand(chosen) and all(port in options for port, options in zip(chosen, kept))
    assert verdicts == {True, False}
