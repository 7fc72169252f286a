# The fields of --reflect that release 1.0 had, one variable a line. Later ones are left out.
def only($names): with_entries(select(.key | IN($names[])));
def variable:
  only(["name", "type", "length", "kind", "builtin", "default", "range", "sizeOf", "location",
        "binding", "offset"]);
def listed($list): if has($list) then $list, (.[$list][] | variable) else empty end;

only(["name", "space", "positionTakesNormal"]),
listed("attributes"), listed("uniforms"), listed("varyings"), listed("parameters")
