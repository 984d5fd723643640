#!/usr/bin/env bash
# Runs the plain checker on the certificates in results/, on one thread, and fails unless they hold.
#
#   bench/checker.sh [N [BOX]...]
#
# It checks N random certificates of each box (default 20), or all if N is 0. With COMPARE=1 it also times
# eden verify on as many. It needs xz, and GNU time.
set -euo pipefail
eden=${EDEN:-./eden} count=${1:-20} boxes=("${@:2}")
((${#boxes[@]} > 0)) || boxes=(10x6 12x5 8x8 9x7)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
go build -trimpath -o "$scratch/checker" ./checker

# measure NAME COMMAND... prints a command's last line, its processor seconds and its memory.
measure() {
  GOMAXPROCS=1 env time -o "$scratch/time" -f '%U %S %M' "${@:2}" | tail -n 1
  awk -v name="$1" '{ printf "%s: %.1f s, %d MB\n", name, $1 + $2, $3 / 1024 }' "$scratch/time"
}

for box in "${boxes[@]}"; do
  xz --decompress --stdout "results/$box-none-B3S23.eden.xz" >"$scratch/$box.eden"
  "$eden" results --checkpoint "$scratch/$box.eden" --certificates "$scratch/$box.txt" >/dev/null
  measure "$box, the plain checker" "$scratch/checker" -sample "$count" "$scratch/$box.txt"
  if [[ -n ${COMPARE-} ]]; then
    sample=()
    ((count == 0)) || sample=(--sample "$count")
    measure "$box, eden verify" "$eden" verify --workers 1 --checkpoint "$scratch/$box.eden" "${sample[@]}"
  fi
done
