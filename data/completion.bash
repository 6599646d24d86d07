# shellcheck shell=bash
# Completion for ribbon-printer-app. The program itself is asked for every list.

# _ribbon_printer_app_words PROGRAM SUB-COMMAND FLAG [PRINTER-OR-DRIVER...] - a word on each line.
_ribbon_printer_app_words() {
  case $3:$2 in
    -d:*) "$1" printers ;;
    -m:* | --driver:*) "$1" drivers | cut -d' ' -f1 ;;
    -v:*) "$1" devices | grep '^[a-z]' ;;
    -o:server) "$1" --help | sed -n 's/^  -o \([a-z-]*=\).*/\1/p' ;;
    -o:submit | -o:reprint | -o:add | -o:modify | -o:render | -o:*-page)
      "$1" options "${@:4}" | sed -n 's/^ *\(-o \)\?\([a-z-]*=\).*/\2/p'
      ;;
    -o:*) "$1" --help | grep "^  $2 " | grep -o -- '-o [a-z-]\+=' | cut -c4- ;;
    -[jntu]:*) ;;
    *:) "$1" --help | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p' && printf '%s\n' --help --version ;;
    *) "$1" --help | grep "^  $2 " | grep -oE -- '[[ ]--?[a-z]+' | cut -c2- && echo -u ;;
  esac 2>/dev/null
}

_ribbon_printer_app() {
  local program=$1 typed=$2 previous=$3 command='' target=() index word
  ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
  for ((index = 2; index < COMP_CWORD - 1; index++)); do
    case ${COMP_WORDS[index]} in
      -m | --driver) target=(-m "${COMP_WORDS[index + 1]}") ;;
      -d) [[ ${target[0]-} == -m ]] || target=(-d "${COMP_WORDS[index + 1]//[\\\"\']/}") ;;
    esac
  done

  COMPREPLY=()
  if [[ $command && $previous != -[djmnotuv] && $previous != --driver && $typed != -* ]]; then
    if [[ $command == password && $previous == password && remove == "$typed"* ]]; then
      COMPREPLY=(remove)
    else
      compopt -o default 2>/dev/null
    fi
    return 0
  fi
  # A printer's name is anyone's text, so it is quoted and never goes through compgen.
  while IFS= read -r word; do
    printf -v word %q "$word"
    [[ $word == "$typed"* ]] && COMPREPLY+=("$word")
  done < <(_ribbon_printer_app_words "$program" "$command" "$previous" "${target[@]}")
  [[ ${COMPREPLY[0]-} == *= ]] && compopt -o nospace 2>/dev/null
  return 0
}

complete -F _ribbon_printer_app ribbon-printer-app
