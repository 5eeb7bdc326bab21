# Bash completion for understudy. Commands and flags are read from the program's own help, so they are never stale.
_understudy() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 help choices
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        choices="$("$program" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z-]*\)  *[A-Z].*/\1/p') --help --version"
    else
        help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return 0
        # Bash splits --out=DIR at the equals sign.
        [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
        local value='' takes_value=$'\n'"  ($previous) ([^ "$'\n'"]+)"
        [[ $previous =~ ^--[a-z-]+$ && $help =~ $takes_value ]] && value=${BASH_REMATCH[2]}
        case $value in
        DIR) compopt -o dirnames +o default 2>/dev/null; return 0 ;;
        *'|'*) choices=${value//|/ } ;;
        ?*) return 0 ;;
        *)
            [[ $word == -* ]] || return 0
            choices="$(sed -n 's/^  \(--[a-z][a-z-]*\).*/\1/p' <<<"$help") --help"
            ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
# Where nothing is offered, bash completes file names.
complete -o default -F _understudy understudy
