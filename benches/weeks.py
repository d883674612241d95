"""A week on real streets, beside PyVRP and VROOM on the same matrix. Needs `pip install pyvrp pyvroom`.

python3 benches/weeks.py BINARY MAP.streets CUSTOMERS.csv SEED

The first customer is the depot. Hours are invented. There is no break, which PyVRP does not know.
"""

import csv
import json
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

DAYS, DEPARTURE, UNTIL, STOP = 5, 8 * 3600, 17 * 3600, 20 * 60
HOURS = [(8, 12), (9, 17), (13, 17), (10, 14), (8, 17), (14, 16)]


@dataclass
class Week:
    seconds: list[list[int]]
    profits: list[int]
    starts: list[tuple[int, int]]


def run(*command: object) -> str:
    return subprocess.run([str(part) for part in command], check=True, capture_output=True, text=True).stdout


def replay(week: Week, tours: list[list[int]]) -> int:
    """The profit, once every visit has been found in time."""
    for tour in tours:
        now, at = DEPARTURE, 0
        for place in tour:
            now = max(now + week.seconds[at][place], week.starts[place][0])
            assert now <= week.starts[place][1]
            now, at = now + STOP, place
        assert now + week.seconds[at][0] <= UNTIL
    visits = [place for tour in tours for place in tour]
    assert len(tours) <= DAYS and len(set(visits)) == len(visits)
    return sum(week.profits[place] for place in visits)


def with_pyvrp(week: Week, seed: int) -> list[list[int]]:
    import pyvrp

    model = pyvrp.Model()
    spots = [model.add_location(0, 0) for _ in week.profits]
    model.add_depot(spots[0])
    model.add_vehicle_type(DAYS, tw_early=DEPARTURE, tw_late=UNTIL)
    for spot, profit, (first, last) in list(zip(spots, week.profits, week.starts, strict=True))[1:]:
        model.add_client(spot, service_duration=STOP, tw_early=first, tw_late=last, prize=1000 * profit, required=False)
    for start, row in zip(spots, week.seconds, strict=True):
        for end, seconds in zip(spots, row, strict=True):
            model.add_edge(start, end, distance=seconds, duration=seconds)
    best = model.solve(pyvrp.stop.MaxRuntime(20), seed=seed, display=False).best
    return [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]


def with_vroom(week: Week) -> list[list[int]]:
    from datetime import timedelta

    import vroom

    problem = vroom.Input()
    problem.set_durations_matrix("car", week.seconds)
    day = vroom.TimeWindow(DEPARTURE, UNTIL)
    problem.add_vehicle([vroom.Vehicle(number, start=0, end=0, time_window=day) for number in range(DAYS)])
    for place in range(1, len(week.profits)):
        window = vroom.TimeWindow(*week.starts[place])
        problem.add_job(vroom.Job(place, place, default_service=STOP, priority=week.profits[place], time_windows=[window]))
    steps = problem.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=20)).routes
    jobs = steps[steps["type"] == "job"]
    return [[int(place) for place in tour["id"]] for _, tour in jobs.groupby("vehicle_id")]


def main() -> None:
    binary, streets, customers, seed = sys.argv[1], sys.argv[2], Path(sys.argv[3]), int(sys.argv[4])
    draw = random.Random(seed)
    rows = list(csv.DictReader(customers.open()))
    profits = [0] + [draw.randint(1, 100) for _ in rows[1:]]
    hours = [draw.choice(HOURS) for _ in rows]
    lines = [
        f"{number + 1},{row['lat']},{row['lon']},{profits[number]},{hours[number][0]:02}:00-{hours[number][1]}:00"
        for number, row in enumerate(rows)
    ]
    with tempfile.TemporaryDirectory() as folder:
        places = Path(folder) / "places.csv"
        places.write_text("\n".join(["id,lat,lon,profit,hours", *lines]))
        minutes = json.loads(run(binary, "matrix", places, streets, "--json"))["minutes"]
        rules = ["--days", DAYS, "--departure", "8:00", "--until", "17:00", "--stop-time", STOP // 60]
        search = ["--time-limit", 2, "--threads", 1, "--seed", seed]
        plan = json.loads(run(binary, "solve", places, streets, *rules, *search, "--json"))["plans"][0]
    # Rounded down, which can only help the peers.
    seconds = [[UNTIL if time is None else max(int(time * 60 - 0.05), 0) for time in row] for row in minutes]
    week = Week(seconds, profits, [(opens * 3600, closes * 3600 - STOP) for opens, closes in hours])
    ours = [[visit["place"] - 1 for visit in tour["visits"]] for tour in plan["tours"]]
    print("Tourwright, 2 s:", replay(week, ours), flush=True)
    print("PyVRP, 20 s:", replay(week, with_pyvrp(week, seed)), flush=True)
    print("VROOM, 20 s:", replay(week, with_vroom(week)))


if __name__ == "__main__":
    main()
