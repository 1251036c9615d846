#!/bin/bash
# Asks the agent on this port for /healthz. The image has no curl.
set -euo pipefail

exec 3<> "/dev/tcp/127.0.0.1/$1"
printf 'GET /healthz HTTP/1.0\r\nHost: localhost\r\n\r\n' >&3
read -r _ status _ <&3
[[ $status == 200 ]]
