#include "precomputed.h"

#include <stdlib.h>
#include <string.h>

#include "../support/files.h"
#include "../support/shell.h"

static const char *c_type(const char *type) {
  if (type[0] == 'b') return "bool";
  if (type[0] == 'u') return "uint32_t";
  return type[0] == 'i' ? "int32_t" : "float";
}

static const char *argument_for(const MesaRun *run, const char *entry, double time) {
  const char *name = split_at(entry, "\"")[3];
  const char *type = split_at(entry, "\"")[7];
  if (strcmp(name, "time") == 0 && time != 0) return printed("%.17g", time);
  const MesaUniform *uniform = run->uniforms;
  while (uniform->name && strcmp(uniform->name, name) != 0) uniform++;
  if (!uniform->name) fail_test("the run has no uniform '%s'", name);
  const char *values = "";
  for (int i = 0; i < uniform->count; i++)
    values = printed("%s%s(%s)%.17g", values, i ? ", " : "", c_type(type), uniform->values[i]);
  bool is_list = strpbrk(type, "234") || strstr(entry, "\"length\"");
  return is_list ? printed("(%s[]){%s}", c_type(type), values) : values;
}

void set_precomputed(MesaRun *run, const char *header_path, const char *reflection, double time) {
  const char *arguments = "";
  for (const char **line = split_at(strstr(reflection, "\"precompute\":"), "\n") + 1;
       strstr(*line, "\"name\""); line++)
    arguments = printed("%s%s, ", arguments, argument_for(run, *line, time));
  const char *folder = scratch_folder();
  save_text(path_in(folder, "main.c"), printed("#include <stdio.h>\n#include \"%s\"\n"
                                               "int main(void) {\n"
                                               "  float out[4 * wPrecomputedVectors + 1];\n"
                                               "  w_precompute(%sout);\n"
                                               "  for (int i = 0; i + 1 < (int)(sizeof out / "
                                               "sizeof *out); i++) printf(\"%%a \", out[i]);\n"
                                               "}\n",
                                               header_path, arguments));
  const char *output =
      shell_output(folder, "cc -std=c99 -Wall -Wextra -Wpedantic -Werror main.c -lm && ./a.out");
  float *values = pool_allocate(strlen(output) * sizeof *values + 1);
  int count = 0;
  for (const char **word = split_at(output, " "); *word; word++)
    values[count++] = strtof(*word, NULL);
  if (count) mesa_set_uniform(run, (MesaUniform){"wPrecomputed", count, values});
}
