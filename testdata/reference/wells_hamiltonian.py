"""Writes wells-hamiltonian.jsonl: E_H and C_H of two fermions in a well, to about 9 digits.

It shares no formula with beadref. The kinetic energy is diagonal in the plane waves of a
large periodic grid, H is applied to the density matrix directly, and C_H is a finite difference.
"""
import json

import numpy as np
from numpy.typing import NDArray

# A kinetic stage is its share of the step. A potential stage has that and its gradient term.
Stages = list[float | tuple[float, float]]

POINTS, SIDE, MASS, BEADS, TAU = 384, 14.0, 1.5, 3, 1.2
x = (np.arange(POINTS) - POINTS / 2) * SIDE / POINTS
kinetic = (2 * np.pi * np.fft.fftfreq(POINTS, SIDE / POINTS)) ** 2 / (2 * MASS)
V, force = x**4 / 4 - x**2 + 0.3 * x, x**3 - 2 * x + 0.3

STAGES: dict[str, Stages] = {
    "pa": [(1 / 2, 0), 1, (1 / 2, 0)],
    "ti": [(1 / 2, 1 / 48), 1, (1 / 2, 1 / 48)],
    "4a": [(1 / 6, 0), 1 / 2, (2 / 3, 1 / 72), 1 / 2, (1 / 6, 0)],
    "T(1/2) V(1) T(1/2)": [1 / 2, (1, 0), 1 / 2],
}


def of_waves(diagonal: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.fft.ifft(diagonal[:, None] * np.fft.fft(np.eye(POINTS), axis=0), axis=0).real


def energy(stages: Stages, tau: float) -> float:
    eps, step = tau / BEADS, np.eye(POINTS)
    for stage in stages:
        if isinstance(stage, tuple):
            step = step * np.exp(-stage[0] * eps * V - stage[1] * eps**3 * force**2 / MASS)
        else:
            step = step @ of_waves(np.exp(-stage * eps * kinetic))
    rho = np.linalg.matrix_power(step, BEADS)
    h = (of_waves(kinetic) + np.diag(V)) @ rho
    z1, z2, h1, h2 = np.trace(rho), np.trace(rho @ rho), np.trace(h), np.trace(h @ rho)
    return float(2 * (h1 * z1 - h2) / (z1 * z1 - z2))


for name, stages in STAGES.items():
    d = 0.003
    near = [energy(stages, TAU + k * d) for k in (-2, -1, 1, 2)]
    heat = -(TAU**2) * (near[0] - 8 * near[1] + 8 * near[2] - near[3]) / (12 * d)
    system = {"n": "2", "d": 1, "beads": str(BEADS), "tau": str(TAU), "propagator": name, "mass": str(MASS)}
    system["potential"] = "x^4/4-x^2+0.3*x"
    print(json.dumps({"system": system, "values": {"E_H": f"{energy(stages, TAU):.7e}", "C_H": f"{heat:.7e}"}}))
