#!/usr/bin/env bash
# Times the real window: its frames on a large project, and its searches on the example.
#   benches/window.sh BINARY LARGE_PROJECT.ron
set -euo pipefail
binary=$(realpath "$1")
# shellcheck source=benches/timing.sh
source "$(dirname "$0")/timing.sh"

launch "$(basename "$2" .ron)" "$2"
press f
sleep 3
mark
for _ in $(seq 9); do press plus && pan; done
frames "zooming and panning"
mark
click 100 53
xdotool mousemove 120 320 click --repeat 40 --delay 50 5
frames "scrolling the table of roads"
click 34 53
press f
mark
click 60 158
press Delete ctrl+z ctrl+shift+z ctrl+z Escape
frames "deleting a place and undoing"
sleep 3
before=$(cpu_ticks)
sleep 10
echo "idle: $(($(cpu_ticks) - before)) ticks of 10 ms in 10 s"
grep VmHWM "/proc/$app/status"

restart poland-160
mark
for x in 1100 1110 1120 1140 1150 1160 1170 1180; do
  xdotool mousemove "$x" 120 sleep 0.3 mousedown 1 sleep 0.3 mouseup 1 sleep 2
done
searches "live planning, to a new tour" "previewing|idle"
searches "live planning, to the final tour" idle

restart poland-160
mark
run_command "compare deletion"
sleep 8
searches "the paper's experiment" idle
frames "it runs"

restart poland-160
run_command "solver and its runs"
click 1270 319
run_command sweep
mark
xdotool key ctrl+period
stopped=$(date +%s%3N)
sleep 1
since_mark | awk -v at="$stopped" '/^ui.*idle$/ {print "stopping a thorough sweep:", $3 - at, "ms"; exit}'
