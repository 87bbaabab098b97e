"""beadref in a pytest suite. It needs the command on the PATH:

    pytest examples/python
"""

import json
import subprocess
from collections.abc import Iterable
from pathlib import Path

import pytest

import oscillator

PASSED, FAILED = 0, 1


def beadref(*arguments: object) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(["beadref", *map(str, arguments)], capture_output=True, text=True, check=False)


def exact(quantity: str, beads: int, tau: float) -> float:
    done = beadref("eval", "-n", 1, "--beads", beads, "--tau", tau, "--quantities", quantity, "--format", "json")
    assert done.returncode == 0, done.stderr
    return float(json.loads(done.stdout)["rows"][0]["values"][quantity]["value"])


def validate(folder: Path, energies: Iterable[float], beads: int, tau: float) -> "subprocess.CompletedProcess[str]":
    path = folder / "run.dat"
    path.write_text("sweep E_vir\n" + "".join(f"{i} {energy}\n" for i, energy in enumerate(energies)))
    return beadref("validate", path, "-n", 1, "--beads", beads, "--tau", tau)


@pytest.mark.parametrize("beads", [2, 8, 64])
def test_a_formula_matches_the_certified_value(beads: int) -> None:
    assert oscillator.mean_square(beads, 4) == pytest.approx(exact("x2", beads, 4), rel=1e-13)


def test_the_sampler_passes(tmp_path: Path) -> None:
    # Only exit code 0 is a pass: 3 means that the run was too short to tell.
    # The seed is fixed, because a correct code fails about 3 times in 1,000.
    done = validate(tmp_path, oscillator.sample(8, 4, sweeps=20_000), 8, 4)
    assert done.returncode == PASSED, done.stdout + done.stderr


def test_the_check_notices_a_wrong_spring(tmp_path: Path) -> None:
    done = validate(tmp_path, oscillator.sample(8, 4, sweeps=20_000, spring=2), 8, 4)
    assert done.returncode == FAILED, done.stdout + done.stderr
