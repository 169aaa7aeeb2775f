#!/bin/sh
# The adapter and the business application share our group, and must be able to take files away.
umask 007
exec node "$(dirname "$0")/../dist/cli/bin/weibel.js" "$@"
