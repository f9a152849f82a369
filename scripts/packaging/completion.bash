# Bash completion for talik. Commands and options are read from its own help.
_talik() {
  local word=${COMP_WORDS[COMP_CWORD]} choices=
  if [ "$COMP_CWORD" -eq 1 ]; then
    choices="--help --version --shared-folder $("$1" --help | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p')"
  elif [[ $word == -* ]]; then
    choices="--help $("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
      sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p')"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _talik talik
