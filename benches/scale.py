"""Time and memory on a continent, on ten copies of it side by side, and on long lists.

python3 benches/scale.py BINARY ROADS.geojson.gz TOWNS.csv
"""

import csv
import gzip
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def measure(what: str, *command: object) -> None:
    started = time.perf_counter()
    quiet = subprocess.DEVNULL
    # GNU time, because a child of this large process would inherit its peak of memory.
    with tempfile.NamedTemporaryFile("r") as peak:
        timed = ["/usr/bin/time", "-f", "%M", "-o", peak.name, *map(str, command)]
        subprocess.run(timed, stdout=quiet, stderr=quiet, check=True)
        megabytes = int(peak.read()) / 1024
    print(f"{what:44} {time.perf_counter() - started:6.2f} s {megabytes:6.0f} MB", flush=True)


def shrunk(copy: int, lon: float, lat: float) -> list[float]:
    """Each copy is a fifth the size, so that ten fit on the globe."""
    return [round(lon / 5 + 20 * (copy % 5), 4), round(lat / 5 + 12 * (copy // 5), 4)]


def tenfold(roads: Path, towns: Path, folder: Path) -> list[Path]:
    lines = json.loads(gzip.decompress(roads.read_bytes()))["features"]
    places = list(csv.DictReader(towns.open(encoding="utf-8")))

    def feature(points: list[list[float]], km: float) -> str:
        geometry = {"type": "LineString", "coordinates": points}
        return json.dumps({"type": "Feature", "properties": {"length_km": km}, "geometry": geometry})

    features = [
        feature(
            [shrunk(copy, *at) for at in line["geometry"]["coordinates"]], line["properties"]["length_km"]
        )
        for copy in range(10)
        for line in lines
    ]
    hub = lines[0]["geometry"]["coordinates"][0]
    features += [feature([shrunk(copy, *hub), shrunk(copy + 1, *hub)], 2000) for copy in range(9)]
    paths = [folder / "roads.geojson", folder / "towns.csv"]
    paths[0].write_text('{"type": "FeatureCollection", "features": [' + ",".join(features) + "]}")
    with paths[1].open("w", encoding="utf-8") as file:
        table = csv.writer(file)
        table.writerow(["name", "lon", "lat", "profit"])
        for copy in range(10):
            table.writerows(
                [p["name"], *shrunk(copy, float(p["lon"]), float(p["lat"])), p["profit"]] for p in places
            )
    return paths


def wide_list(path: Path, shift: int) -> Path:
    """100,000 rows of 30 columns. `shift` changes every tenth profit."""
    rng = random.Random(1)
    with path.open("w", encoding="utf-8") as file:
        table = csv.writer(file)
        table.writerow(["id", "name", "lat", "lon", "profit", *(f"Note {n}" for n in range(25))])
        for row in range(100_000):
            position = [f"{rng.uniform(45, 55):.5f}", f"{rng.uniform(5, 25):.5f}"]
            profit = rng.randint(1, 100) + (shift if row % 10 == 0 else 0)
            notes = [f"text {rng.randint(0, 9999)}" for _ in range(25)]
            table.writerow([f"C{row:06}", f"Shop {row}", *position, profit, *notes])
    return path


def main() -> None:
    binary, roads, towns = os.path.abspath(sys.argv[1]), Path(sys.argv[2]), Path(sys.argv[3])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        project = folder / "continent.ron"
        measure("import", binary, "info", roads, towns)
        measure("import and save", binary, "import", roads, towns, "-o", project)
        measure("open", binary, "info", project)
        measure(
            "open, and a first tour of 3,000 km",
            binary,
            "solve",
            project,
            "--budget",
            3000,
            "--time-limit",
            0,
        )
        measure("open, and solve 3,000 km", binary, "solve", project, "--budget", 3000)
        measure("import of ten times the size", binary, "info", *tenfold(roads, towns, folder))
        rng = random.Random(1)
        rows = [
            f"P{n},{rng.uniform(45, 55):.5f},{rng.uniform(5, 25):.5f},{rng.randint(1, 100)}"
            for n in range(50_000)
        ]
        many = folder / "many.csv"
        many.write_text("\n".join(["name,lat,lon,profit", *rows]))
        measure("50,000 places, limit of 5 s", binary, "solve", many, "--budget", 50_000, "--time-limit", 5)
        first, second = wide_list(folder / "first.csv", 0), wide_list(folder / "second.csv", 1)
        measure("import of 100,000 rows of 30 columns", binary, "info", first)
        measure("import and save", binary, "import", first, "-o", project)
        measure("open, and import its next version", binary, "info", project, second)


if __name__ == "__main__":
    main()
