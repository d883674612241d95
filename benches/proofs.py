"""Proves the cases of a suite, and fails if any bound is below the best known profit.

python3 benches/proofs.py BINARY SUITE.csv DATA_FOLDER SECONDS [MAX_NODES]
"""

import csv
import json
import math
import subprocess
import sys
import time
from pathlib import Path


def main() -> None:
    binary, suite, folder, seconds = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]), sys.argv[4]
    max_nodes = int(sys.argv[5]) if len(sys.argv) > 5 else math.inf
    cases = [case for case in csv.DictReader(suite.open()) if int(case["nodes"]) <= max_nodes]
    proven = 0
    for case in cases:
        path = folder / case["input"]
        flags = ["--json", "--prove", "--budget", case["budget"], "--time-limit", seconds]
        command = [binary, "solve", str(path / "cities.txt" if path.is_dir() else path), *flags]
        started = time.perf_counter()
        tour = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["tours"][0]
        took, gap = time.perf_counter() - started, tour["upper_bound"] / tour["profit"] - 1
        print(f"{path.name:26} {case['budget']:>9} {tour['profit']:>8g} {gap:7.2%} {took:6.2f} s", flush=True)
        if tour["upper_bound"] < float(case["best_known"]):
            sys.exit(f"the bound {tour['upper_bound']} is below the best known {case['best_known']}")
        proven += tour["optimal"]
    print(f"proven: {proven} of {len(cases)}")


if __name__ == "__main__":
    main()
