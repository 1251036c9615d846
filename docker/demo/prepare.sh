#!/bin/bash
# Writes model.policy, and a year of simulated attacks in attacks.jsonl, to the working folder.
set -euo pipefail
model=$(dirname "$0")/model.toml

cyberinvest solve "$model" -o model.policy

# A first start gets a day of history to show. A later one goes on from now, so that no hour is sent twice.
if [[ -e attacks.jsonl ]]; then from=now; else from='1 day ago'; fi
cyberinvest simulate "$model" --years 1 --seed "$RANDOM" --start "$(date -u -d "$from" +%FT%TZ)" > attacks.tmp
mv attacks.tmp attacks.jsonl
