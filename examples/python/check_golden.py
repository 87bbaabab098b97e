"""Check a float against a golden table in JSON, with the standard library only.

    python3 check_golden.py golden/tables/small-fermions.json
"""

import hashlib
import json
import math
import sys
from decimal import Decimal
from typing import TypedDict

KEYS = """n d beads tau propagator statistics xi omega coupling temperature hbar-omega spring mass energy-unit
length-unit box twist rs theta potential""".split()
QUANTITIES = "Z lnZ E_T E_H C_T C_H F S V sign".split()


class Row(TypedDict, total=False):
    system: dict[str, object]
    method: str
    confirmed_by: str
    values: dict[str, dict[str, str]]
    refused: dict[str, str]


class Table(TypedDict):
    format: str
    version: int
    digits: int
    conventions: dict[str, str]
    rows: list[Row]
    sha256: str


def checksum(table: Table) -> str:
    """Follow the recipe of docs/golden.md."""
    lines: list[list[object]] = [[table["format"], table["version"], table["digits"]]]
    lines += [["convention", *item] for item in sorted(table.get("conventions", {}).items())]
    for row in table["rows"]:
        lines.append(["row", row["method"], row.get("confirmed_by", "")])
        lines += [[key, row["system"][key]] for key in KEYS if key in row["system"]]
        others = {*row["values"], *row.get("refused", {})} - {*QUANTITIES}
        for name in QUANTITIES + sorted(others):
            if name in row["values"]:
                lines.append([name, row["values"][name]["value"], row["values"][name]["radius"]])
            elif name in row.get("refused", {}):
                lines.append([name, "refused"])
    text = "".join("\t".join(map(str, line)) + "\n" for line in lines)
    return hashlib.sha256(text.encode()).hexdigest()


def my_energy(n: int, beads: int, tau: float) -> float:
    """Stands for your code: E_T of n fermions in one dimension, with pa."""
    half_step = tau / beads / 2
    w = 2 * beads * math.asinh(half_step)
    return (n * n / 2 + sum(k / math.expm1(k * w) for k in range(1, n + 1))) / math.hypot(1, half_step)


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        table: Table = json.load(file)
    if table["version"] not in (1, 2) or checksum(table) != table["sha256"]:
        sys.exit("the table is damaged, or of another version")
    wanted = {"n": "4", "d": 1, "beads": "8", "tau": "2", "propagator": "pa", "statistics": "fermi"}
    row = next(row for row in table["rows"] if row["system"] == wanted)
    exact = Decimal(row["values"]["E_T"]["value"])
    error = abs(Decimal(my_energy(4, 8, 2.0)) / exact - 1)
    print(f"E_T = {exact:.15f}, relative error {error:.1e}")
    sys.exit(0 if error < Decimal("1e-13") else 1)


if __name__ == "__main__":
    main(sys.argv[1])
