# Bash completion for warpc. It does not need the bash-completion package.

_warpc_words() { mapfile -t COMPREPLY < <(compgen -W "$1" -- "$word"); }

# Takes compgen's options.
_warpc_paths() {
  compopt -o filenames 2>/dev/null
  mapfile -t COMPREPLY < <(compgen "$@" -- "$word")
}

_warpc() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  # Bash splits --name=value into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  COMPREPLY=()
  case $previous in
  -t | --target) _warpc_words 'vertex function splice three tsl p5 babylon preview godot shader bake prepare' ;;
  --std) _warpc_words '100 300es 310es 330 450 wgsl hlsl c js godot godot3' ;;
  --space) _warpc_words 'model world' ;;
  --slopes) _warpc_words 'mesh none' ;;
  --normals) _warpc_words 'exact pixel none differences' ;;
  --shading) _warpc_words 'normal lit' ;;
  --color) _warpc_words 'auto always never' ;;
  --dump) _warpc_words 'all parse check lower derive write' ;;
  -I) _warpc_paths -d ;;
  -o | -MF | -MT | --template | --fragment | --reflect | --precompute | --mesh) _warpc_paths -f ;;
  -e | -D | --set | --bind | --depth | --name | --texture | --tolerance | --during | --frames) ;;
  *)
    if [[ $word == -* ]]; then
      _warpc_words '-e -o -t --target --std --depth --flatten --space --normals --slopes -D -I --set --bind --name --template
        --print-template --fragment --shading --reflect --precompute -MD -MF -MT --watch --lsp --check --no-validate -g
        --import-runtime --draw-only --mesh --texture --tolerance --during --frames --node-space --weld --stats --dump -w -Werror --color -h --help --version'
    else
      _warpc_paths -o plusdirs -f -X '!*.warp'
    fi
    ;;
  esac
}

complete -F _warpc warpc
