# shellcheck shell=bash
# Completion of spherebench for bash. Commands, flags and choices are read from --help, so they are never stale.

_spherebench() {
    local program=${COMP_WORDS[0]/#\~/$HOME} current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local commands=() word help subcommands kind words
    local cases='A B C D AL BL CL DL AS BS CS DS custom drop release torque fixed fixed-100 fixed-250 fixed-300'
    cases+=' tank-1 tank-2 tank-3 tank-4'
    # Bash splits --flag=value into three words.
    if [ "$current" = = ]; then
        current=
    elif [ "$previous" = = ]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    while :; do
        help=$("$program" "${commands[@]}" --help 2>/dev/null) || return
        subcommands=$(awk '/^[^ ]/ { inside = tolower($0) ~ /^subcommands/ } inside && /^  [^ ]/ { print $1 }' <<<"$help")
        word=${COMP_WORDS[${#commands[@]} + 1]}
        ((${#commands[@]} + 1 < COMP_CWORD)) || break
        grep -qxF -- "$word" <<<"$subcommands" || break
        commands+=("$word")
    done

    # What stands for the value of the last flag: "local|slurm", or "DIR".
    kind=$(sed -nE 's/^ +(--[a-z-]+) ([^ ]+).*/\1 \2/p' <<<"$help" | awk -v flag="$previous" '$1 == flag { print $2 }')
    if [ "$kind" = CASE ]; then
        words=$cases
    elif [ -n "$kind" ]; then
        words=$(tr '|' '\n' <<<"$kind" | grep -E '^[a-z][a-z0-9-]*$')
    elif [[ $current == -* ]]; then
        words=$(sed -nE 's/^ {2,10}(-[a-z], *)?(--[a-z-]+).*/\2/p' <<<"$help")
    elif [ "${commands[*]}" = run ] || [ "${commands[*]}" = reference ]; then
        words=$cases
    else
        words=$subcommands
    fi
    COMPREPLY=()
    while read -r word; do COMPREPLY+=("$word"); done < <(compgen -W "$words" -- "$current")
}

# Where no word fits, file names are offered.
complete -o default -F _spherebench spherebench
