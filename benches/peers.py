"""Both solvers beside PyVRP, with equal time on one thread, on OPLib files of the type EUC_2D.

pip install pyvrp
python3 benches/peers.py BINARY SUITE.csv DATA_FOLDER SECONDS NAME...
"""

import csv
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pyvrp


def section(text: str, name: str, count: int) -> list[list[float]]:
    lines = text.split(name)[1].strip().splitlines()[:count]
    return [[float(word) for word in line.split()[1:]] for line in lines]


def tourwright(binary: str, path: Path, seconds: float, solver: str) -> float:
    flags = ["--json", "--threads", "1", "--time-limit", str(seconds), "--solver", solver]
    output = subprocess.run([binary, "solve", str(path), *flags], capture_output=True, check=True)
    return float(json.loads(output.stdout)["tours"][0]["profit"])


def peer(path: Path, nodes: int, budget: int, seconds: float) -> float | None:
    """Gives None for a tour over the budget. Prizes are scaled so that profit outweighs length."""
    points = np.array(section(path.read_text(), "NODE_COORD_SECTION", nodes))
    profits = [int(row[0]) for row in section(path.read_text(), "NODE_SCORE_SECTION", nodes)]
    distances = (np.linalg.norm(points[:, None] - points, axis=2) + 0.5).astype(np.int64)
    scale = max(1, 10 * budget // sum(profits))
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in points],
        clients=[pyvrp.Client(node, prize=scale * profits[node], required=False) for node in range(1, nodes)],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(1, max_distance=budget)],
        distance_matrices=[distances],
        duration_matrices=[np.zeros_like(distances)],
    )
    best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=1, display=False).best
    return float(profits[0] + best.prizes() / scale) if best.is_feasible() else None


def main() -> None:
    binary, suite, folder, seconds = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]), float(sys.argv[4])
    for case in csv.DictReader(suite.open()):
        path, best = folder / case["input"], float(case["best_known"])
        if name := next((name for name in sys.argv[5:] if path.name.startswith(name)), None):
            profits: list[float | None] = [
                tourwright(binary, path, seconds, solver) for solver in ("anneal", "iga")
            ]
            profits.append(peer(path, int(case["nodes"]), int(case["budget"]), seconds))
            gaps = [
                "infeasible" if profit is None else f"{100 * (1 - profit / best):.2f}%" for profit in profits
            ]
            print(f"| {name} | {' | '.join(gaps)} |", flush=True)


if __name__ == "__main__":
    main()
