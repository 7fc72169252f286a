#include "validate/validate.h"

#include <stdlib.h>
#include <string.h>

#include "validate/glslang.h"

enum { MOST_COMPLAINTS = 5, LONGEST_QUOTE = 160 };

// What is validated: `code` is the part that the user gets.
typedef struct {
  const char *before, *code, *after;
} Wrapped;

static Wrapped as_shader(Emitter *emitter, const char *shader) {
  bool has_version = starts_with(shader, "#version") || strstr(shader, "\n#version");
  return (Wrapped){has_version ? ""
                               : format(emitter->context->arena, "%s\n",
                                        dialect_preamble(emitter->manner.dialect)),
                   shader, ""};
}

static Wrapped as_functions(Emitter *emitter, const char *functions) {
  Wrapped wrapped = as_shader(emitter, functions);
  wrapped.after = "\nvoid main() { gl_Position = vec4(0.0); }\n";
  return wrapped;
}

// The inputs are the parameters of a function, so that every dialect takes them as they are.
static Wrapped as_statements(Emitter *emitter, const char *statements) {
  Dialect dialect = emitter->manner.dialect;
  Text text = text_in(emitter->context->arena);
  text_printf(&text, "%s\nvoid splice(vec3 position, vec3 normal", dialect_preamble(dialect));
  Ports ports = needed_ports(text.arena, emitter->checked, emitter->is_used, dialect);
  for (int i = 0; i < ports.count; i++)
    text_printf(&text, ", %s",
                spell_declaration(text.arena, dialect, ports.items[i].type, ports.items[i].name));
  text_add(&text, ") {\n");
  return (Wrapped){text_string(&text), statements,
                   "\n}\nvoid main() { gl_Position = vec4(0.0); }\n"};
}

static const char *complaints_about(Emitter *emitter, Wrapped wrapped, bool is_vertex) {
  Arena *arena = emitter->context->arena;
  const char *shader = *wrapped.before || *wrapped.after
                           ? format(arena, "%s%s%s", wrapped.before, wrapped.code, wrapped.after)
                           : wrapped.code;
  return glslang_complaints(arena, shader, is_vertex, emitter->manner.dialect == DIALECT_450);
}

static void quote_line(Context *context, const char *code, long number) {
  for (; code && number > 1; number--) code = strchr(code, '\n') ? strchr(code, '\n') + 1 : NULL;
  if (!code || number < 1) return;
  code += strspn(code, " \t");
  int length = (int)strcspn(code, "\n");
  note_code(context,
            format(context->arena, "%.*s", length < LONGEST_QUOTE ? length : LONGEST_QUOTE, code));
}

// glslang writes "ERROR: 0:LINE: message", and ends with lines that only count the errors.
static void note_complaints(Context *context, Wrapped wrapped, const char *complaints) {
  long lines_before = 0;
  for (const char *at = wrapped.before; (at = strchr(at, '\n')); at++) lines_before++;
  int shown = 0;
  for (const char *line = complaints;
       (line = strstr(line, "ERROR: ")) && shown < MOST_COMPLAINTS;) {
    line += strlen("ERROR: ");
    char *message = arena_string(context->arena, line, strcspn(line, "\n"));
    if (strstr(message, "compilation terminated") || strstr(message, "No code generated")) continue;
    long number = starts_with(message, "0:") ? strtol(message + 2, &message, 10) - lines_before : 0;
    if (number > 0)
      note(context, NOWHERE, "line %ld of the output%s", number, message);
    else
      note(context, NOWHERE, "%s", message);
    quote_line(context, wrapped.code, number);
    shown++;
  }
}

// The template is at fault if the same warp is valid in a built-in one.
static bool is_valid_alone(Emitter *emitter, Filled filled) {
  if (filled.functions)
    return !complaints_about(emitter, as_functions(emitter, filled.functions), true);
  if (filled.splice) return !complaints_about(emitter, as_statements(emitter, filled.splice), true);
  const Source *plain = builtin_template(emitter->context, "vertex.vert");
  return !complaints_about(emitter, as_shader(emitter, fill_template(emitter, plain, true).text),
                           true);
}

static bool judge(Emitter *emitter, Filled filled, Wrapped wrapped, bool is_vertex,
                  const char *template_name) {
  Context *context = emitter->context;
  const char *complaints = complaints_about(emitter, wrapped, is_vertex);
  if (!complaints) return true;
  if (template_name && is_valid_alone(emitter, filled))
    error(context, NOWHERE, "glslang rejects the output, and the fault is in the template '%s'",
          template_name);
  else
    error(context, NOWHERE,
          "glslang rejects the output; this is a bug in warpc, so please report it with the warp "
          "and the command");
  note_complaints(context, wrapped, complaints);
  return false;
}

// glslang reads no WGSL, so the same functions are validated as GLSL.
static bool validate_twin(Emitter *emitter) {
  Emitter twin = *emitter;
  twin.manner.dialect = DIALECT_300ES;
  return judge(&twin, (Filled){0}, as_functions(&twin, write_functions(&twin)), true, NULL);
}

bool validate(Emitter *emitter, Filled filled, bool is_vertex, const char *template_name) {
  if (emitter->manner.dialect == DIALECT_WGSL) return validate_twin(emitter);
  if (filled.is_shader)
    return judge(emitter, filled, as_shader(emitter, filled.text), is_vertex, template_name);
  if (!filled.is_quoted)
    return judge(emitter, filled,
                 (filled.splice ? as_statements : as_functions)(emitter, filled.text), true,
                 template_name);
  bool is_valid = !filled.functions ||
                  judge(emitter, filled, as_functions(emitter, filled.functions), true, NULL);
  if (filled.splice)
    is_valid =
        is_valid && judge(emitter, filled, as_statements(emitter, filled.splice), true, NULL);
  for (int i = 0; i < filled.shaders.count; i++)
    is_valid =
        is_valid && judge(emitter, filled, as_shader(emitter, filled.shaders.items[i]), true, NULL);
  return is_valid;
}
