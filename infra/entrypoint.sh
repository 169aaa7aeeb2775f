#!/bin/sh
# The adapter and the business application share our group, and must be able to take files away.
umask 007
# Each call to a hung volume keeps a thread, and Node has only four unless told otherwise.
export UV_THREADPOOL_SIZE="${UV_THREADPOOL_SIZE:-64}"
exec node "$(dirname "$0")/../dist/cli/bin/weibel.js" "$@"
