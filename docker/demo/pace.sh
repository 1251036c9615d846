#!/bin/bash
# Passes on each record of `cyberinvest simulate` when its time has come: the agent rejects records dated in the future.
set -euo pipefail
export TZ=UTC0 LC_ALL=C

while IFS= read -r record; do
  time=${record#*\"time\":\"}
  while printf -v now '%(%Y-%m-%dT%H:%M:%S)T' -1 && [[ ${time:0:19} > $now ]]; do
    sleep 1
  done
  printf '%s\n' "$record"
done
