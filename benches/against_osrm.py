"""Ways and a tour by bike and on foot, beside OSRM's. Needs Python 3.12 and `pip install osrm-bindings`.

python3 benches/against_osrm.py BINARY EXTRACT.osm.pbf PLACES.csv
"""

import csv
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
from itertools import chain, pairwise
from pathlib import Path
from typing import Any

import osrm

Table = dict[str, list[list[float]]]


def run(*command: object) -> str:
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout


def osrm_table(extract: Path, profile: str, doors: list[tuple[float, float]]) -> Table:
    home = Path(osrm.__file__).parent
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copy(extract, f"{folder}/map.osm.pbf")
        run(home / "bin/osrm-extract", "-p", home / f"share/profiles/{profile}.lua", copy)
        run(home / "bin/osrm-contract", f"{folder}/map.osrm")
        question = osrm.TableParameters(coordinates=doors, annotations=["duration", "distance"])
        answer = osrm.OSRM(f"{folder}/map.osrm").Table(question)
        return {
            "minutes": [[seconds / 60 for seconds in row] for row in answer["durations"]],
            "km": [[metres / 1000 for metres in row] for row in answer["distances"]],
        }


def compare(ours: Any, theirs: Table, stops: list[int]) -> None:
    legs = list(pairwise(ours["places"].index(stop) for stop in [*stops, stops[0]]))
    for figure, rows in theirs.items():
        pairs = zip(chain(*ours[figure]), chain(*rows), strict=True)
        ratios = [(own or 0) / other for own, other in pairs if other]
        close = sum(0.8 <= ratio <= 1.25 for ratio in ratios) / len(ratios)
        own_tour, their_tour = (sum(table[a][b] for a, b in legs) for table in (ours[figure], rows))
        print(
            f"  {figure:8} median {statistics.median(ratios):.2f} of OSRM's, {close:.0%} within 0.8 to 1.25;"
            f" a tour of {len(stops)} stops: {own_tour:.1f} against {their_tour:.1f}"
        )


def main() -> None:
    binary, extract, places = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    doors = [(float(row["lon"]), float(row["lat"])) for row in csv.DictReader(places.open(encoding="utf-8"))]
    for own, theirs in [("bike", "bicycle"), ("foot", "foot")]:
        files = [extract, places, "--profile", own, "--json"]
        ours = json.loads(run(binary, "matrix", *files))
        stops = json.loads(run(binary, "solve", *files, "--budget", "4h"))["tours"][0]["stops"]
        print(own)
        compare(ours, osrm_table(extract, theirs, doors), stops)


if __name__ == "__main__":
    main()
