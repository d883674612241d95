#!/usr/bin/env bash
# Times the real window on a solved project that lies over a street map: frames, and an edit to its new plan.
#   benches/edits.sh BINARY PROJECT.ron
set -euo pipefail
binary=$(realpath "$1")
# shellcheck source=benches/timing.sh
source "$(dirname "$0")/timing.sh"

launch "$(basename "$2" .ron)" "$2"
press f
sleep 3
click 60 136
press z Escape
mark
for _ in $(seq 9); do press minus && pan; done
for _ in $(seq 9); do press plus && pan; done
frames "zooming and panning"

press t p
mark
for x in 560 600 640 680 720 760; do
  click "$x" 300
  press Return
  sleep 1.5
done
searches "a new place, to the first new plan" "previewing|idle"
searches "a new place, to the final plan" idle

press v
click 60 136
press z Escape minus minus
mark
# Some of these clicks land on a street.
for x in 420 460 500 540 580 620 700 740 780 820 860 900; do
  click "$x" 400
  run_command "avoid or close"
  press Escape Escape
done
searches "a closed road, to the first new plan" "previewing|idle"
searches "a closed road, to the final plan" idle
