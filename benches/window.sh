#!/usr/bin/env bash
# The window's own work for each frame while zooming, panning, editing and undoing, and its idle load.
#   benches/window.sh BINARY PROJECT.ron
set -euo pipefail
binary=$(realpath "$1")
# shellcheck source=.ci/desktop.sh
source "$(dirname "$0")/../.ci/desktop.sh"

# Sums up the frames since the last call.
seen=0
report() {
  tail -n +$((seen + 1)) "$home/log" | awk '/^logic/ {own = $2} /^ui/ {print own + $2}' | sort -n |
    awk -v what="$1" '{ms[NR] = $1} END {
      printf "%s: %d frames, median %.1f ms, 95%% %.1f ms, worst %.1f ms\n",
        what, NR, ms[int(NR / 2) + 1], ms[int(NR * 0.95) + 1], ms[NR]}'
  seen=$(wc -l <"$home/log")
}
cpu_ticks() { awk '{print $14 + $15}' "/proc/$app/stat"; }

TOURWRIGHT_FRAME_TIMES=1 launch "$(basename "$2" .ron)" "$2"
press f
sleep 3
report opening
for _ in $(seq 9); do
  press plus
  xdotool mousemove 700 320 mousedown 2 sleep 0.1 mousemove 690 315 sleep 0.1 \
    mousemove 680 310 sleep 0.1 mousemove 700 320 sleep 0.1 mouseup 2
done
report "zooming and panning"
press f
click 60 158
press Delete ctrl+z ctrl+shift+z ctrl+z Escape
report "deleting a place and undoing"
sleep 3
before=$(cpu_ticks)
sleep 10
echo "idle: $(($(cpu_ticks) - before)) ticks of 10 ms in 10 s"
grep VmHWM "/proc/$app/status"
