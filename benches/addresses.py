"""Retypes an extract's own addresses, invents some that it lacks, and counts what is found. Needs osmium.

python3 benches/addresses.py BINARY EXTRACT.osm.pbf [ROWS] [--list OUT.csv]
"""

import argparse
import csv
import json
import math
import random
import re
import subprocess
import sys
import tempfile
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import osmium

SHORT = {"straße": "str.", "Straße": "Str.", "straat": "str.", "Street": "St", "Road": "Rd", "Avenue": "Ave"}
SPELT = {"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "þ": "th", "Þ": "Th", "ð": "d", "æ": "ae"}
FRONTS = ["Flat 3", "Miller & Sons Ltd", "Whg. 12", "c/o Nowak"]
INVENTED = ["Zebrafinkenweg", "Quillon Terrace", "Vuurtorenwachterspad", "Xylofongata"]
FAR_TOWNS = ["Leipzig", "Groningen", "Tórshavn", "Kleinkleckersdorf"]


@dataclass(frozen=True)
class Address:
    street: str
    number: str
    postcode: str
    town: str


Houses = dict[Address, list[tuple[float, float]]]


def houses(extract: Path) -> Houses:
    streets = {}
    for relation in osmium.FileProcessor(extract, osmium.osm.RELATION):
        if isinstance(relation, osmium.osm.Relation) and relation.tags.get("type") == "associatedStreet":
            for member in relation.members:
                streets[member.type, member.ref] = relation.tags.get("name", "")
    found: Houses = defaultdict(list)
    for item in osmium.FileProcessor(extract).with_locations():
        street, number, postcode, town = (
            item.tags.get(f"addr:{key}") or "" for key in ("street", "housenumber", "postcode", "city")
        )
        address = Address(street or streets.get((item.type_str(), item.id)) or "", number, postcode, town)
        if not address.street or not address.number:
            continue
        if isinstance(item, osmium.osm.Node):
            found[address].append((item.lat, item.lon))
        elif isinstance(item, osmium.osm.Way):
            corners = [(node.lat, node.lon) for node in item.nodes if node.location.valid()]
            found[address].extend(corners)
        else:
            found.setdefault(address, [])
    return found


def plain(text: str) -> str:
    return unicodedata.normalize("NFKD", text.translate(str.maketrans(SPELT))).encode("ascii", "ignore").decode()


def slipped(rng: random.Random, text: str) -> str:
    letters = [at for at in range(1, len(text) - 1) if text[at : at + 2].isalpha()]
    if not letters:
        return text
    at, other = rng.choice(letters), rng.choice("aeinrstl")
    middle = rng.choice([other + text[at + 1], text[at + 1], text[at + 1] + text[at], other + text[at : at + 2]])
    return text[:at] + middle + text[at + 2 :]


def retyped(rng: random.Random, address: Address) -> str:
    street = address.street
    if rng.random() < 0.4:
        for long, short in SHORT.items():
            street = street.replace(long, short)
    for _ in range(rng.choice([0, 0, 0, 0, 1, 1, 2])):
        street = slipped(rng, street)
    parts = [rng.choice(FRONTS)] if rng.random() < 0.25 else []
    parts.append(f"{street} {address.number}" if rng.random() < 0.7 else f"{address.number} {street}")
    both = f"{address.postcode} {address.town}".strip()
    parts.append(rng.choice([both, both, address.town or both, address.postcode or both]))
    text = ", ".join(parts)
    if rng.random() < 0.4:
        text = plain(text)
    return rng.choice([text, text, text.upper(), text.lower()])


def absent(rng: random.Random, known: Houses, models: list[Address]) -> list[Address]:
    """A number that its street lacks, a street that there is not, or a town that is far away."""
    numbers = defaultdict(set)
    for address in known:
        numbers[plain(address.street)].update(re.findall(r"\d+", address.number))
    invented = []
    for model in models:
        free = [str(number) for number in range(1, 2000) if str(number) not in numbers[plain(model.street)]]
        kinds = [
            replace(model, number=rng.choice(free[:30])),
            replace(model, street=rng.choice(INVENTED)),
            replace(model, postcode="", town=rng.choice(FAR_TOWNS)),
        ]
        invented.append(rng.choice(kinds))
    return invented


def metres(one: tuple[float, float], other: tuple[float, float]) -> float:
    return 111_200 * math.hypot(one[0] - other[0], (one[1] - other[1]) * math.cos(math.radians(one[0])))


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("binary")
    parser.add_argument("extract", type=Path)
    parser.add_argument("rows", type=int, nargs="?", default=2000)
    parser.add_argument("--list", type=Path, help="keep the list that was made")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()

    rng, known = random.Random(args.seed), houses(args.extract)
    usable = [it for it, spots in known.items() if spots and (it.postcode or it.town) and it.number[0].isdigit()]
    held = rng.choices(usable, k=args.rows)
    texts = [retyped(rng, it) for it in held + absent(rng, known, rng.choices(usable, k=args.rows))]
    with tempfile.TemporaryDirectory() as folder:
        path = args.list or Path(folder) / "list.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([("name", "address"), *enumerate(texts)])
        command = [args.binary, "info", str(path), str(args.extract), "--json"]
        places = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["places"]
    found = {int(place["name"]): place for place in places if place["located"] == "house"}

    # One address may be mapped several times, with and without its town.
    spots = defaultdict(list)
    for address, own in known.items():
        spots[address.street, address.number].extend(own)
    right = 0
    for row, address in enumerate(held):
        at = (found[row]["lat"], found[row]["lon"]) if row in found else (0, 0)
        is_there = min(metres(at, spot) for spot in spots[address.street, address.number]) < 50
        if is_there and min(metres(at, spot) for spot in known[address]) < 300:
            right += 1
        else:
            print("missed:", texts[row], "|", found.get(row, {}).get("address", {}).get("found"), file=sys.stderr)
    false = [row for row in found if row >= len(held)]
    for row in false:
        print("no house:", texts[row], "|", found[row]["address"]["found"], file=sys.stderr)
    wrong = len(found) - len(false) - right
    print(f"{right / len(held):.1%} at the right house, {wrong} at another; {len(false)} absent ones called a house")
    return right < 0.97 * len(held) or bool(false)


if __name__ == "__main__":
    sys.exit(main())
