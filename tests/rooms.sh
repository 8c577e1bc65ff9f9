#!/usr/bin/env bash
# Usage: rooms.sh COMPILER ROOM "FORBIDDEN FOLDERS" -IFOLDER...
# With a room's own include paths, its headers must be found, and those of the forbidden folders must not.
set -euo pipefail
compiler=$1 room=$2 forbidden=$3
shift 3
paths=("$@")
cd "$(dirname "$0")/.."

is_seen() {
    local headers=("$1"/*.hpp)
    [ -f "${headers[0]}" ] || { echo "$1 holds no header" && exit 1; }
    printf '#if !__has_include("spherebench/%s")\n#error\n#endif\n' "${headers[0]}" |
        "$compiler" -E -x c++ - "${paths[@]}" >/dev/null 2>&1
}

own=harness/$room
[ -d "$own" ] || own=$room
is_seen "$own" || { echo "$room does not see itself" && exit 1; }
for folder in $forbidden; do
    ! is_seen "$folder" || { echo "$room sees $folder" && exit 1; }
done
