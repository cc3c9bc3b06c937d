#!/usr/bin/env bash
# Completion for lockstep. It asks the program, so it knows every command, option, plan, check and parameter.

_lockstep_listed() {
    "${COMP_WORDS[0]}" list "${@:2}" 2>/dev/null | sed -n "/^$1:/,/^[^ ]/s/^  \([^ ]*\).*/\1/p"
}

_lockstep() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words=
    case $COMP_CWORD:$before:$word in
    *:*:-*) words="--help $("${COMP_WORDS[0]}" --help | sed -n 's/^  \(--[a-z-]*\).*/\1/p')" ;;
    1:*) words=$("${COMP_WORDS[0]}" --help | sed -n 's/^  lockstep \([a-z]\+\).*/\1/p') ;;
    2:new:*) ;;
    2:*) words=$(_lockstep_listed 'Shipped plans') ;;
    *:--analog:*) words="spice model" ;;
    *:--digital:*) words="rtl model" ;;
    *:--set:* | *:--vary:*)
        words=$(_lockstep_listed Parameters "${COMP_WORDS[2]}" | sed 's/$/=/')
        compopt -o nospace 2>/dev/null
        ;;
    *:-*:*) ;;
    *) words=$(_lockstep_listed Checks "${COMP_WORDS[2]}") ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _lockstep lockstep
