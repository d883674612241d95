#!/usr/bin/env bash
# Checks against other tools, and against the reference data if that is beside the project.
set -euo pipefail
binary=$1 shared=../shared
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$binary" solve tests/fixtures/waypoints.gpx --budget 99 -o "$scratch/odd.ron" >/dev/null 2>&1
"$binary" export "$scratch/odd.ron" -o "$scratch/odd.gpx"
gpsbabel -i gpx -f "$scratch/odd.gpx" -o unicsv -F - | cut -d, -f4 |
  diff - <(printf '%s\n' Name '"1 A & B <Łódź>"' '"2 Zgierz"')
echo "gpsbabel reads the stops back in order"
python3 .ci/handouts.py "$binary"

if [[ ! -d $shared/outside ]]; then
  echo "no $shared/outside: skipping the released calls, the schema, the scoreboard, the referee and the real files"
  exit
fi

python3 $shared/tools/released.py "$binary"

"$binary" export --example poland-160 --budget 500,900 -o "$scratch/track.gpx"
"$binary" export --example helsinki --route -o "$scratch/route.gpx"
xmllint --noout --schema $shared/outside/gpx.xsd "$scratch"/*.gpx

# Loose limits: these guard against regressions, also on a busy machine.
scoreboard() { python3 $shared/tools/scoreboard.py "$binary" "$@" | tail -n 1; }
scoreboard poland-160 --seconds 0.5 --max-mean 0.3
scoreboard oplib-medium --seconds 1 --every 7 --max-mean 0.2 --max-worst 2
scoreboard top-chao --seconds 0.5 --every 9 --max-mean 0.5
scoreboard toptw --seconds 0.5 --every 17 --max-mean 1.5

python3 $shared/tools/street_referee.py "$binary" turns $shared/outside/osm/aachen-2021.osm.pbf
python3 $shared/tools/street_referee.py "$binary" times $shared/suites/streets/aachen-2021.json

"$binary" streets prepare $shared/outside/osm/aachen-2021.osm.pbf -o "$scratch/aachen.streets" 2>/dev/null
python3 $shared/tools/street_referee.py "$binary" turns $shared/outside/osm/aachen-2021.osm.pbf --map "$scratch/aachen.streets"
python3 $shared/tools/street_referee.py "$binary" times $shared/suites/streets/aachen-2021.json --map "$scratch/aachen.streets"

python3 $shared/tools/address_score.py "$binary"

for file in "$shared"/outside/osm/* "$shared"/outside/user-files/*; do
  flags=(--skip-bad-rows)
  if [[ $file == *miasta* ]]; then flags=(--column name=1 --column lat=2 --column lon=3); fi
  "$binary" info "$file" "${flags[@]}" >/dev/null 2>"$scratch/log" || { cat "$scratch/log"; exit 1; }
done
echo "every real file imports"
