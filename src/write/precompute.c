// The languages of the table round as a GPU does, which is what this code must not do. It needs few
// operations and no control flow, so it has a small table of its own, and one statement a node.
#include "write/precompute.h"

#include "ir/precomputed.h"
#include "write/namer.h"

typedef struct {
  const char *js, *c; // $0 to $2 stand for the operands
} Spellings;

// Any other operation is the function of its own name.
// clang-format off
static const Spellings spellings[OP_COUNT] = {
  [OP_NEGATE] = {"-$0"},           [OP_ADD] = {"$0 + $1"},        [OP_SUBTRACT] = {"$0 - $1"},
  [OP_MULTIPLY] = {"$0 * $1"},     [OP_DIVIDE] = {"$0 / $1"},     [OP_SELECT] = {"$0 ? $1 : $2"},
  [OP_LESS] = {"$0 < $1"},         [OP_LESS_EQUAL] = {"$0 <= $1"},
  [OP_NOT] = {"!$0"},              [OP_AND] = {"$0 && $1"},       [OP_OR] = {"$0 || $1"},
  [OP_TO_FLOAT]     = {"Number($0)", "(double)$0"},
  [OP_EQUAL]        = {"Number($0) === Number($1)", "$0 == $1"},
  [OP_NOT_EQUAL]    = {"Number($0) !== Number($1)", "$0 != $1"},
  [OP_DETACH]       = {"Math.fround($0)", "(float)$0"},
  [OP_MOD]          = {"$0 % $1", "fmod($0, $1)"},
  [OP_ABS]          = {"Math.abs($0)", "fabs($0)"},
  [OP_MIN]          = {"Math.min($0, $1)", "fmin($0, $1)"},
  [OP_MAX]          = {"Math.max($0, $1)", "fmax($0, $1)"},
  [OP_CLAMP]        = {"Math.min(Math.max($0, $1), $2)", "fmin(fmax($0, $1), $2)"},
  [OP_EXP2]         = {"Math.pow(2, $0)", "exp2($0)"},
  [OP_INVERSE_SQRT] = {"1 / Math.sqrt($0)", "1 / sqrt($0)"},
};
// clang-format on

typedef struct {
  const Module *module;
  const Graph *graph;
  bool is_c;
  Arena *arena;
  Namer namer;
  const char **inputs; // the name of each parameter, by the number of its input
  const char **values; // how to read each node
  const char *out;
  Text text;
} Function;

Ports precompute_ports(Arena *arena, const Module *module) {
  const Precomputed *precomputed = module->graph->precomputed;
  Ports ports = {0};
  for (int i = 0; i < precomputed->input; i++) {
    const Global *input = &module->inputs.items[i];
    if (precomputed->kinds[i] == UNIFORM_UNKNOWN) continue;
    PUSH(arena, ports, new_port(input->name, input->type, QUALIFIER_UNIFORM));
    LAST(ports).global = input;
    LAST(ports).stands_alone = true;
  }
  return ports;
}

static const char *spell_constant(const Function *function, const Node *node) {
  if (node->scalar == SCALAR_BOOL) return node->value == 0 ? "false" : "true";
  Text text = text_in(function->arena);
  if (node->scalar == SCALAR_FLOAT && node->value == (float)node->value)
    text_add_float(&text, (float)node->value);
  else
    text_printf(&text, "%.17g", node->value);
  return format(function->arena, node->value < 0 ? "(%s)" : "%s", text_string(&text));
}

// In C, arithmetic on two floats would stay in 32 bits.
static const char *spell_input(const Function *function, const Node *node) {
  const char *name = function->inputs[node->input.index];
  if (is_scalar(function->module->inputs.items[node->input.index].type)) return name;
  bool widens = function->is_c && node->scalar == SCALAR_FLOAT;
  return format(function->arena, "%s%s[%d]", widens ? "(double)" : "", name, node->input.offset);
}

static const char *pattern_of(const Function *function, const Node *node) {
  Spellings spelling = spellings[node->op];
  if (spelling.js) return function->is_c && spelling.c ? spelling.c : spelling.js;
  return format(function->arena, "%s%s(%s)", function->is_c ? "" : "Math.",
                operations[node->op].name, node->arity == 1 ? "$0" : "$0, $1");
}

static const char *add_statement(Function *function, const Node *node) {
  const char *name = name_for_value(&function->namer, NULL, NULL, NULL);
  const char *type = node->scalar == SCALAR_BOOL ? "bool " : "double ";
  text_printf(&function->text, "  const %s%s = ", function->is_c ? type : "", name);
  const char **values = function->values;
  add_spelled(&function->text, pattern_of(function, node), values[node->operands[0]],
              values[node->operands[1]], values[node->operands[2]]);
  text_add(&function->text, ";\n");
  return name;
}

static void add_body(Function *function) {
  const Graph *graph = function->graph;
  const int *uses = count_uses(graph, function->arena);
  function->values = NEW_ARRAY(function->arena, const char *, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id]) continue;
    if (node->op == OP_CONSTANT)
      function->values[id] = spell_constant(function, node);
    else if (node->op == OP_INPUT)
      function->values[id] = spell_input(function, node);
    else
      function->values[id] = add_statement(function, node);
  }
  int count = 4 * count_precomputed_vectors(function->module->graph->precomputed);
  for (int i = 0; i < count; i++) {
    const char *value = i < graph->results.count ? function->values[graph->results.items[i]] : "0";
    text_printf(&function->text, "  %s[%d] = %s%s;\n", function->out, i,
                function->is_c ? "(float)" : "", value);
  }
}

static Function begin_function(const Module *module, const char *name, bool is_c) {
  Arena *arena = module->graph->context->arena;
  Function function = {module, module->graph->precomputed->cpu, is_c, arena,
                       .text = text_in(arena)};
  function.namer = namer_create(arena, language_named(is_c ? "c" : "js")->syntax, name, NULL);
  namer_avoid(&function.namer, format(arena, "%s_precompute", name));
  function.inputs = NEW_ARRAY(arena, const char *, module->inputs.count);
  Ports ports = precompute_ports(arena, module);
  for (int i = 0; i < ports.count; i++)
    function.inputs[ports.items[i].global->input] =
        namer_claim(&function.namer, ports.items[i].name);
  function.out = namer_claim(&function.namer, "out");
  return function;
}

// `opening` comes between the comment and the parameters.
static void add_javascript(Function *function, const char *opening) {
  Text *text = &function->text;
  Ports ports = precompute_ports(function->arena, function->module);
  text_add(text, "/**\n");
  for (int i = 0; i < ports.count; i++) {
    const Type *type = ports.items[i].type;
    const char *number = element_or_self(type)->kind == TYPE_BOOL ? "number | boolean" : "number";
    text_printf(text, is_scalar(type) ? " * @param {%s} %s\n" : " * @param {ArrayLike<%s>} %s\n",
                number, function->inputs[ports.items[i].global->input]);
  }
  text_printf(text, " */\n%s(", opening);
  for (int i = 0; i < ports.count; i++)
    text_printf(text, "%s, ", function->inputs[ports.items[i].global->input]);
  int count = 4 * count_precomputed_vectors(function->module->graph->precomputed);
  text_printf(text, "%s = new Float32Array(%d)) {\n", function->out, count);
  add_body(function);
  text_printf(text, "  return %s;\n}", function->out);
}

// A float by itself is passed as a double, since it may be a clock.
static void add_c(Function *function, const char *name) {
  Text *text = &function->text;
  const Language *c = language_named("c");
  Ports ports = precompute_ports(function->arena, function->module);
  text_printf(text, "#ifndef %sPrecomputeIncluded\n#define %sPrecomputeIncluded\n", name, name);
  text_add(text, "#include <math.h>\n#include <stdbool.h>\n#include <stdint.h>\n\n");
  text_printf(text, "enum { %sPrecomputedVectors = %d };\n\n", name,
              count_precomputed_vectors(function->module->graph->precomputed));
  text_printf(text, "static inline void %s_precompute(", name);
  for (int i = 0; i < ports.count; i++) {
    const Type *type = ports.items[i].type;
    const char *parameter = function->inputs[ports.items[i].global->input];
    if (type == type_scalar(TYPE_FLOAT))
      text_printf(text, "double %s, ", parameter);
    else
      text_printf(text, "%s, ", spell_declaration(function->arena, c, type, parameter));
  }
  text_printf(text, "float *%s) {\n ", function->out);
  for (int i = 0; i < ports.count; i++)
    text_printf(text, " (void)%s;", function->inputs[ports.items[i].global->input]);
  text_printf(text, " (void)%s;\n", function->out);
  add_body(function);
  text_add(text, "}\n\n#endif");
}

const char *write_precompute(const Module *module, const char *name, WarpcPrecompute language) {
  Function function = begin_function(module, name, language == WARPC_PRECOMPUTE_C);
  const Global *uniform = &module->inputs.items[module->graph->precomputed->input];
  text_add(&function.text, "// Generated by warpc. Edit the warp, not this.\n");
  if (uniform->is_used)
    text_printf(
        &function.text,
        "// Whenever a uniform changes, call this and upload the result to `vec4 %s[%d]`.\n\n",
        uniform->name, uniform->type->length);
  else
    text_add(&function.text, "// The warp has nothing to precompute.\n\n");
  if (function.is_c)
    add_c(&function, name);
  else
    add_javascript(&function, format(function.arena, "export function %s_precompute", name));
  text_add(&function.text, "\n");
  return text_string(&function.text);
}

const char *write_precompute_function(const Module *module, const char *name) {
  Function function = begin_function(module, name, false);
  add_javascript(&function, "function ");
  return text_string(&function.text);
}

const char *write_precompute_member(const Module *module, const char *name, const char *object) {
  if (!count_precomputed_vectors(module->graph->precomputed)) return "";
  Function function = begin_function(module, name, false);
  add_javascript(&function, format(function.arena, "%s.compute = function ", object));
  text_add(&function.text, ";\n");
  return text_string(&function.text);
}
