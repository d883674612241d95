#!/usr/bin/env bash
# In the real window: draws a network, solves, saves, is killed, and recovers.
set -euo pipefail
binary=$(realpath "$1")
# shellcheck source=.ci/desktop.sh
source "$(dirname "$0")/desktop.sh"

add_place() { click "$1" "$2" && write "$3" && press Tab && write "$4" && press Return; }

launch poland-160
press ctrl+n p
add_place 600 300 Alpha 1
add_place 660 300 Beta 2,5
add_place 630 250 Gamma 4
press Escape r
click 600 300
click 660 300
click 630 250
press Escape Escape ctrl+Return ctrl+s
sleep 1
write "$home/plan"
press Return
eventually titled '^plan '
"$binary" info "$home/plan.ron" --json | grep -q '"roads":2,.*"name":"Beta".*"profit":2.5'
"$binary" export "$home/plan.ron" -o "$home/tour.csv"
grep -q Beta "$home/tour.csv"

press p
add_place 800 400 Delta 9
eventually grep -rq --include='*.ron' 'Delta.*profit: 9' "$XDG_DATA_HOME"
kill -9 "$app"
wait "$app" 2>/dev/null || true
if grep -q Delta "$home/plan.ron"; then exit 1; fi

launch Tourwright
press Return
eventually titled '^plan '
sleep 1
press ctrl+s
eventually grep -q 'Delta.*profit: 9' "$home/plan.ron"
echo "the window drew, solved, saved and recovered"
