"""Reads a plan's day sheet, workbook and calendar with other programs, and holds them against its JSON.

python3 .ci/handouts.py BINARY [FOLDER]
"""

import csv
import datetime
import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qs, urlparse

import icalendar
import openpyxl

AWKWARD = '=1+1 <b>Bold</b> & "Sons"; a\\b, Żółć https://example.org ' + "long " * 12 + "W" * 60
PHONE_WIDTH = 390
# A headless window cannot be as narrow as a phone, and a frame can.
PHONE = f"""<iframe src="plan.html" width="{PHONE_WIDTH}" height="1500" style="border: 0" onload="
const page = contentDocument;
document.title = `${{page.documentElement.scrollWidth}} ${{page.querySelectorAll('h3 b b').length}}`"></iframe>"""


@dataclass
class Visit:
    name: str
    position: tuple[float, float]
    start: datetime.datetime


def run(*command: object) -> str:
    return subprocess.run([str(part) for part in command], check=True, capture_output=True, text=True).stdout


def plan_a_week(binary: str, folder: Path) -> list[list[Visit]]:
    rows = list(csv.reader(Path("data/week/customers.csv").read_text(encoding="utf-8").splitlines()))
    next(row for row in rows[1:] if row[7])[1] = AWKWARD
    with (folder / "customers.csv").open("w", encoding="utf-8") as file:
        csv.writer(file).writerows([*row, f"+48 42 000 {n:04}" if n else "Phone"] for n, row in enumerate(rows))
    week = "--days 5 --date 2027-01-11 --departure 8:00 --until 17:00 --break 30@12:00-14:00 --stop-time 25 --speed 45"
    solved = run(binary, "solve", folder / "customers.csv", *week.split(), "-o", folder / "plan.ron", "--json")
    places = {place["id"]: place for place in json.loads(run(binary, "info", folder / "plan.ron", "--json"))["places"]}
    days = []
    for tour in json.loads(solved)["plans"][0]["tours"]:
        midnight = datetime.datetime.fromisoformat(tour["date"])
        visits = []
        for visit in tour["visits"]:
            place, start = places[visit["place"]], datetime.timedelta(minutes=int(visit["start"] + 0.5))
            visits.append(Visit(place["name"], (place["lat"], place["lon"]), midnight + start))
        days.append(visits)
    return days


def check_sheet(folder: Path, days: list[list[Visit]]) -> None:
    chromium = ["chromium", "--headless", "--no-sandbox", "--disable-gpu", f"--user-data-dir={folder}/profile"]
    chromium += ["--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files", "--hide-scrollbars"]
    (folder / "phone.html").write_text(PHONE)
    page = run(*chromium, "--dump-dom", f"--screenshot={folder}/phone.png", "--window-size=500,1600", folder / "phone.html")
    assert f"<title>{PHONE_WIDTH} 0</title>" in page, "it is wider than a phone, or a name has become markup"

    run(*chromium, "--no-pdf-header-footer", f"--print-to-pdf={folder}/plan.pdf", folder / "plan.html")
    pages = run("pdftotext", folder / "plan.pdf", "-").split("\f")
    starts = [number for number, text in enumerate(pages, 1) if re.match(r"\w{3} 1\d Jan", text)]
    assert len(starts) == len(days), starts
    for number, visits in zip(starts, days, strict=True):
        run("pdftoppm", "-r", 200, "-f", number, "-l", number, "-singlefile", "-png", folder / "plan.pdf", folder / f"page{number}")
        coded = set()
        for link in run("zbarimg", "--quiet", "--raw", "-Sdisable", "-Sqr.enable", folder / f"page{number}.png").split():
            query = parse_qs(urlparse(link).query)
            points = "|".join(query.get("waypoints", []) + query["destination"]).split("|")
            assert len(points) <= 4
            coded |= {tuple(map(float, point.split(","))) for point in points}
        assert len(coded) == len(visits) + 1 and {visit.position for visit in visits} <= coded, number


def main(binary: str, folder: Path) -> None:
    days = plan_a_week(binary, folder)
    for extension in ("html", "xlsx", "ics"):
        run(binary, "export", folder / "plan.ron", "-o", folder / f"plan.{extension}")
    expected = [(visit.name, visit.start) for visits in days for visit in visits]
    assert AWKWARD in dict(expected)
    check_sheet(folder, days)

    book = openpyxl.load_workbook(folder / "plan.xlsx")
    rows = list(book["Visits"].iter_rows(min_row=2))
    assert [(row[3].value, row[1].value + row[5].value) for row in rows] == expected
    assert all(row[3].data_type == "s" and row[3].hyperlink is None for row in rows)
    assert book["Left out"].max_row - 1 + len(expected) == 110

    events = icalendar.Calendar.from_ical((folder / "plan.ics").read_bytes()).walk("VEVENT")
    assert [(str(event["SUMMARY"]), event.decoded("DTSTART")) for event in events] == expected
    assert len({str(event["UID"]) for event in events}) == len(events)
    print("Chromium, zbar, openpyxl and icalendar read the week back")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(sys.argv[2] if len(sys.argv) > 2 else scratch))
