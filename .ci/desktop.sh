# shellcheck shell=bash
# Drives the real window under Xvfb. Source it with $binary set; it gives a scratch folder, $home.

home=$(mktemp -d)
export XDG_DATA_HOME=$home/data XDG_CACHE_HOME=$home/cache XDG_RUNTIME_DIR=$home
# With no session bus there is no portal, so the window uses its own file dialog.
unset WAYLAND_DISPLAY DBUS_SESSION_BUS_ADDRESS
app=
# Without -noreset, it refuses connections for a moment after its last window has gone.
Xvfb -noreset -displayfd 3 -screen 0 1920x1080x24 3>"$home/display" 2>/dev/null &
server=$!
trap 'kill -9 $app 2>/dev/null || true; kill $server; rm -rf "$home"' EXIT

# Retries a command for up to a minute.
eventually() {
  for _ in $(seq 300); do
    if "$@" >/dev/null 2>&1; then return; fi
    sleep 0.2
  done
  echo "never happened: $*" >&2
  cat "$home/log" >&2
  return 1
}

eventually test -s "$home/display"
DISPLAY=:$(cat "$home/display")
export DISPLAY

titled() { xdotool search --name "$1"; }
press() { for key in "$@"; do xdotool key "$key" sleep 0.5; done; }
write() { xdotool type --delay 40 "$1" && sleep 0.4; }
click() { xdotool mousemove "$1" "$2" sleep 0.4 click 1 sleep 0.6; }
run_command() { press ctrl+k && write "$1" && press Return; }

# launch TITLE [FILE...]: opens the window, and waits for that title.
launch() {
  "${binary:?}" --offline "${@:2}" 2>"$home/log" &
  app=$!
  eventually titled "$1"
  sleep 1
  window=$(titled "$1")
  xdotool windowmove "$window" 0 0 windowfocus "$window" sleep 1
}
