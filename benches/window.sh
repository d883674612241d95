#!/usr/bin/env bash
# Times the real window: its frames on a large project, and its searches on the example.
#   benches/window.sh BINARY LARGE_PROJECT.ron
set -euo pipefail
binary=$(realpath "$1")
# shellcheck source=.ci/desktop.sh
source "$(dirname "$0")/../.ci/desktop.sh"
export TOURWRIGHT_FRAME_TIMES=1

mark() { seen=$(wc -l <"$home/log"); }
since_mark() { tail -n +$((seen + 1)) "$home/log"; }
summary() {
  sort -n | awk -v what="$1" '{ms[NR] = $1} END {
    printf "%s: %d times, median %.1f ms, worst %.1f ms\n", what, NR, ms[int(NR / 2) + 1], ms[NR]}'
}
frames() { since_mark | awk '/^logic/ {own = $2} /^ui/ {print own + $2}' | summary "frames while $1"; }
# From the frame that starts a search to the first in one of the states $2.
searches() {
  since_mark | awk -v goal="$2" '/^ui/ {
    if (before == "idle" && $4 != "idle") start = $3 - $2
    if (start && $4 ~ goal) { print $3 - start; start = 0 }
    before = $4 }' before=idle | summary "$1"
}
cpu_ticks() { awk '{print $14 + $15}' "/proc/$app/stat"; }
restart() {
  kill -9 "$app"
  wait "$app" 2>/dev/null || true
  rm -rf "$XDG_DATA_HOME"
  launch "$@"
}
pan() {
  xdotool mousemove 700 320 mousedown 2 sleep 0.1 mousemove 690 315 sleep 0.1 \
    mousemove 680 310 sleep 0.1 mousemove 700 320 sleep 0.1 mouseup 2
}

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
  xdotool mousemove "$x" 85 sleep 0.3 mousedown 1 sleep 0.3 mouseup 1 sleep 2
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
click 1262 179
click 1214 117
mark
xdotool key ctrl+period
stopped=$(date +%s%3N)
sleep 1
since_mark | awk -v at="$stopped" '/^ui.*idle$/ {print "stopping a thorough sweep:", $3 - at, "ms"; exit}'
