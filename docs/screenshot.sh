#!/usr/bin/env bash
# Takes the README's screenshot from the real window. Needs Xvfb, xdotool and ImageMagick.
#   docs/screenshot.sh BINARY
set -euo pipefail
binary=$(realpath "$1")
cd "$(dirname "$0")/.."
# shellcheck source=.ci/desktop.sh
source .ci/desktop.sh

launch poland-160
run_command "light theme"
run_command "week of customers"
click 1335 50
xdotool mousemove 1900 1000 sleep 1
import -window "$window" -strip docs/screenshot.png
