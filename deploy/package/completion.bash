# shellcheck shell=bash
# The program suggests its own commands and flags; anything else is completed as a file name.
_edgeemo() {
  local word=${COMP_WORDS[COMP_CWORD]} typed=${COMP_WORDS[*]:1:COMP_CWORD}
  COMPREPLY=()
  if ((COMP_CWORD == 1)) || [[ $word == -* ]]; then
    local suggestions
    suggestions=$("$1" "[suggest:${#typed}]" "$typed" 2>/dev/null | grep -E '^(--)?[a-z]') || true
    mapfile -t COMPREPLY < <(compgen -W "$suggestions" -- "$word")
  fi
}
complete -o default -F _edgeemo edgeemo
