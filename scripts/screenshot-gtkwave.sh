#!/usr/bin/env bash
# Usage: screenshot-gtkwave.sh SAVE.gtkw OUT.png
# Opens a save file in the real GTKWave, on a display of its own, and takes a picture of the window.
set -euo pipefail

if (($# != 2)); then
  echo "usage: $0 SAVE.gtkw OUT.png" >&2
  exit 2
fi
save=$1 picture=$2

if [[ -z ${BFCPU_OWN_DISPLAY:-} ]]; then
  for tool in gtkwave xvfb-run import convert; do
    command -v "$tool" >/dev/null || { echo "$tool is missing; install gtkwave, xvfb, xauth and imagemagick" >&2; exit 1; }
  done
  BFCPU_OWN_DISPLAY=1 exec xvfb-run --auto-servernum --server-args="-screen 0 1920x1200x24" "$0" "$@"
fi

work=$(mktemp -d)
NO_AT_BRIDGE=1 GSETTINGS_BACKEND=memory HOME=$work gtkwave --rcvar 'splash_disable on' "$save" >"$work/log" 2>&1 &
viewer=$!
trap 'kill "$viewer" 2>/dev/null; rm -rf "$work"' EXIT

# GTKWave does not say when it has drawn, so wait for a picture that has waves in it and stands still.
last='' still=0
for _ in $(seq 120); do
  sleep 1
  kill -0 "$viewer" 2>/dev/null || break
  import -silent -window root "$work/shot.miff"
  now=$(convert "$work/shot.miff" -format '%k %#' info:)
  if [[ $now == "$last" && ${now%% *} -gt 100 ]]; then still=$((still + 1)); else still=0; fi
  last=$now
  if ((still == 2)); then
    # The title bar goes, since it holds the path of the dump.
    convert "$work/shot.miff" -trim +repage -chop 0x52 +dither -colors 64 -strip "PNG8:$picture"
    exit
  fi
done
echo "GTKWave did not draw $save:" >&2
cat "$work/log" >&2
exit 1
