"""Stands for your code: one oscillator on a ring of beads, with the primitive action."""

import math
import random
from collections.abc import Iterator


def mean_square(beads: int, tau: float) -> float:
    """Return the exact <x^2> of the discrete action, as a sum over the ring's normal modes."""
    step = tau / beads
    return sum(1 / (tau * (1 + (2 / step * math.sin(math.pi * k / beads)) ** 2)) for k in range(beads))


def sample(beads: int, tau: float, sweeps: int, spring: float = 1.0, seed: int = 1) -> Iterator[float]:
    """Yield the virial energy after each sweep, in which every bead is drawn again given its neighbours."""
    rng, step, path = random.Random(seed), tau / beads, [0.0] * beads
    stiffness = 2 / step + step * spring
    for _ in range(sweeps):
        for j in range(beads):
            pull = (path[j - 1] + path[(j + 1) % beads]) / step
            path[j] = rng.gauss(pull / stiffness, 1 / math.sqrt(stiffness))
        yield sum(x * x for x in path) / beads
