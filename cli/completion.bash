# Bash completion for origami and origami-mpi. Commands and options come from --help.
# shellcheck shell=bash

_origami() {
    local word=$2 before=$3 words
    if [[ $word == = ]]; then
        word=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    case $before in
    --scheme) words="auto origami protostar" ;;
    --lookup) words="auto halo2 logup" ;;
    --final) words="succinct reveal evm" ;;
    --public) words="list digest" ;;
    --threads | --start | --chain-signal | --rows | --checkpoint | --table-memory)
        compopt +o default 2>/dev/null
        ;;
    *)
        if ((COMP_CWORD == 1)) || [[ $before == help ]]; then
            words="$("$1" --help | awk '/^  origami/ { print $2 }') --help --version"
        elif [[ $word == -* ]]; then
            words=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
                sed -nE 's/^  (-., |    )(--[a-zO0-9-]+).*/\2/p')
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _origami origami origami-mpi
