# shellcheck shell=bash
# What the set-up shows: a line for each slow step, a progress bar, and after a failure that step's part of the log.

: "${log:?}"
log_mark=0

die() {
    echo "spherebench set-up: $*" >&2
    exit 2
}

say() {
    [ -n "${log_named:-}" ] || echo "Setting up spherebench. The log is $log" >&2
    log_named=1
    echo "$*" | tee -a "$log" >&2
}

begin_step() {
    log_mark=$(wc -l <"$log")
}

# Usage: logged COMMAND...   Runs one step, with its output in the log.
logged() {
    begin_step
    echo "+ $*" >>"$log"
    "$@" >>"$log" 2>&1 </dev/null
}

# Prints the last step's part of the log, without progress. Of a long one, the start and the end.
show_step() {
    tail -n "+$((log_mark + 1))" "$log" | awk '
        !/^\[[ 0-9\/%]+\] / { lines[++count] = substr($0, 1, 300) }
        END {
            for (i = 1; i <= count; ++i) {
                if (i <= 30 || i > count - 30) print "  " lines[i]
                else if (i == 31) print "  ..."
            }
        }' >&2
}

show_warnings() {
    tail -n "+$((log_mark + 1))" "$log" | awk '/: warning: / && ++count <= 5 { print substr($0, 1, 300) }
        END { if (count > 5) print count - 5 " more warnings are in the log" }' >&2
}

fail_step() {
    show_step
    die "$* The whole log is $log"
}

# Reads the output of Ninja or Make into the log, and draws its progress. Silent if nothing is compiled.
draw_progress() {
    local line width=40 drawn='' percent filled bar
    local step='^\[ *([0-9]+)(/([0-9]+)|%)\] (Building|Linking) '
    while IFS= read -r line; do
        [[ $line =~ no\ work\ to\ do|Re-checking\ globbed|Built\ target ]] || printf '%s\n' "$line" >>"$log"
        [[ $line =~ $step ]] || continue
        percent=$((100 * BASH_REMATCH[1] / ${BASH_REMATCH[3]:-100}))
        filled=$((width * percent / 100))
        if [ -t 2 ]; then
            printf -v bar '%*s' "$filled" ''
            printf '\rBuilding [%-*s] %3d%%' "$width" "${bar// /#}" "$percent"
        else
            # In a file, a line can only grow.
            [ -n "$drawn" ] || printf 'Building '
            printf -v bar '%*s' "$((filled > drawn ? filled - drawn : 0))" ''
            printf '%s' "${bar// /#}"
        fi
        drawn=$((filled > drawn ? filled : drawn))
    done >&2
    [ -z "$drawn" ] || echo >&2
}
