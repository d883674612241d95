# shellcheck shell=bash
# Reads the times of frames and searches from the log of the real window. Source it with $binary set.

# shellcheck source=.ci/desktop.sh
source "$(dirname "${BASH_SOURCE[0]}")/../.ci/desktop.sh"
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
