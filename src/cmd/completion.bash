# Bash completion for the om programs. It asks their --help, so it knows whatever they know.

# The first words of the entries under a heading of a program's help.
_om_listed() {
    "$1" --help | sed -n "/^$2/,/^\$/s/^  \([a-z-]*\).*/\1/p"
}

_om() {
    local program=$1 current=$2 previous=$3 words=
    # Bash parts --option=value into three words.
    [[ $current == = ]] && current=
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

    case $previous in
    -a | --algorithm) words=$(_om_listed "$program" Algorithms) ;;
    --sizes | --speeds) words=$(_om_listed "$program" Distributions) ;;
    --order) words='random ascending descending' ;;
    --by) words='day week month machine market' ;;
    --dates) words='dmy mdy' ;;
    --time-format) words=excel ;;
    --basis) words='CPM CPC' ;;
    --zone) words="UTC $(sed -n 's/^Z \([^ ]*\).*/\1/p' "${TZDIR:-/usr/share/zoneinfo}/tzdata.zi" 2> /dev/null)" ;;
    -s | --seed) words=random ;;
    -d | --delimiter) words='tab blank' ;;
    *)
        if [[ $current == -* ]]; then
            words=$("$program" --help | sed -n 's/^  ... \(--[a-z-]*\).*/\1/p')
        else
            words=$(_om_listed "$program" Traps)
        fi
        ;;
    esac
    # shellcheck disable=SC2207 # the words have no blanks, and old versions of bash lack mapfile
    COMPREPLY=($(compgen -W "$words" -- "$current" || :))
}

complete -o default -F _om om-gen om-assign om-serve om-opt om-score om-compare om-forecast om-graph om-bound
