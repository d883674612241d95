"""Prepares a street map and plans on it. Where osrm-bindings is installed, `--osrm` has OSRM prepare it too.

python3 benches/streets.py BINARY EXTRACT.osm.pbf CUSTOMERS.csv FOLDER [--osrm]
"""

import shutil
import sys
from pathlib import Path

from scale import measure


def with_osrm(extract: Path, folder: Path) -> None:
    import osrm

    home = Path(osrm.__file__).parent
    own = folder / "osrm"
    own.mkdir()
    (own / "map.osm.pbf").symlink_to(extract.resolve())
    measure("OSRM: extract", home / "bin/osrm-extract", "-p", home / "share/profiles/car.lua", own / "map.osm.pbf")
    for step in ("partition", "customize"):
        measure(f"OSRM: {step}", home / f"bin/osrm-{step}", own / "map.osrm")
    shutil.rmtree(own)


def main() -> None:
    binary, extract, customers, folder = sys.argv[1], Path(sys.argv[2]), sys.argv[3], Path(sys.argv[4])
    name = extract.name.split(".")[0]
    streets, project = folder / f"{name}.streets", folder / f"{name}.ron"
    measure("Prepare", binary, "streets", "prepare", extract, "-o", streets)
    for _ in range(3):
        project.unlink(missing_ok=True)
        measure("Start, snap and solve 8 h", binary, "solve", customers, streets, "--budget", "8h", "-o", project)
    measure("The matrix", binary, "matrix", project)
    for file in (streets, project):
        print(f"{file.name:44} {file.stat().st_size / 1e6:8.2f} MB")
    if "--osrm" in sys.argv:
        with_osrm(extract, folder)


if __name__ == "__main__":
    main()
