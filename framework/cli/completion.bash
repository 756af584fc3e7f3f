# Bash completion for gemsem. Commands, options and plugins are read from the program itself.

_gemsem() {
    local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} choices
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | awk '/^  [a-z]/ {print $1}')"
    elif [[ $before == --set || $before == --threads ]]; then
        return
    elif [[ $word == -* ]]; then
        choices=$("$program" "$command" --help 2>/dev/null | awk '/^  --/ {print $1}')
    elif [[ $before == --out || $before == --plugin-path || $command == report ]]; then
        mapfile -t COMPREPLY < <(compgen -d -- "$word")
        return
    elif [[ $command == plugins ]]; then
        choices=$("$program" plugins 2>/dev/null | awk '/^  / {print $1}')
    elif [[ $before == new-plugin ]]; then
        choices="outline scatterer quadrature frequency-quadrature root-finder"
    else
        mapfile -t COMPREPLY < <(compgen -f -- "$word")
        return
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o filenames -F _gemsem gemsem
