#compdef warpc

_arguments -S \
  '(*)-e+[compile this text instead of a file]:source:' \
  '-o+[write here instead of to standard output]:output:_files' \
  '(-t --target)'{-t+,--target=}'[what to write]:target:(vertex function splice three tsl p5 babylon preview godot shader bake prepare)' \
  '--std=[the dialect]:dialect:(100 300es 310es 330 450 wgsl hlsl c js godot godot3)' \
  '--depth=[most nested operations in a statement]:depth:' \
  '--flatten[write straight-line code]' \
  '--space=[override #pragma space]:space:(model world)' \
  '--normals=[how to find the normal]:method:(exact pixel none differences)' \
  '--slopes=[where attributes get their slopes]:source:(mesh none)' \
  '--mesh=[the model to bake, prepare or preview]:model:_files' \
  '*--texture=[give a sampler an image]:name=file:' \
  '--tolerance=[add triangles until they are this close to the warp]:distance:' \
  '--during=[keep that tolerance for this long]:seconds:' \
  '--frames=[bake that time into so many morph targets]:count:' \
  '--import-runtime[import the code of the engine from the npm package]' \
  '--draw-only[leave out point, bake and rays]' \
  '--node-space[give each node its own model space]' \
  '--weld[share normals across hard edges]' \
  '*-D+[define a macro]:name=value:' \
  '*-I+[look here for included files]:folder:_files -/' \
  '*--bind=[say what a name in a whole shader is]:name=value:' \
  '*--set=[replace a uniform by an expression]:name=value:' \
  '--name=[the prefix of generated functions]:name:' \
  '--template=[fill your own template]:template:_files' \
  '--print-template[print the template of the target]' \
  '--fragment=[also write a fragment shader]:output:_files' \
  '--shading=[what the fragment shader shows]:shading:(normal lit)' \
  '--precompute=[move work on uniforms to a function]:output:_files' \
  '--reflect=[also write the interface as JSON]:output:_files' \
  '-MD[also write a dependency file]' \
  '-MF[the name of the dependency file]:output:_files' \
  '-MT[the target in the dependency file]:rule target:_files' \
  '--lsp[be the language server of an editor]' \
  '--watch[compile again whenever an input changes]' \
  '--check[write nothing, and fail if the output is stale]' \
  '--no-validate[skip glslang]' \
  '-g[comment each statement with its source line]' \
  '--stats[print operation counts and times]' \
  '*--dump=[print what a stage of the compiler gives]:stage:(all parse check lower derive write)' \
  '-w[print no warnings]' \
  '-Werror[treat warnings as errors]' \
  '--color=[when to colour diagnostics]:when:(auto always never)' \
  '(- *)'{-h,--help}'[print a summary of the options]' \
  '(- *)--version[print the version]' \
  '*:warp:_files -g "*.warp(-.)"'
