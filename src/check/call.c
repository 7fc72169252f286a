// Calls, and the choice among overloads.
#include "check/checker.h"

// What a conversion costs. An int becomes a uint rather than a float only beside a uint, as in
// min(u, 3).
enum { TO_UINT_BESIDE_ONE = 1, TO_FLOAT = 2, TO_UINT = 1 << 10, NO_FIT = 1 << 20 };
enum { MOST_LISTED = 8 };

static int cost_of_uint(const Expression *call) {
  for (int i = 0; i < call->items.count; i++)
    if (call->items.items[i]->type->kind == TYPE_UINT) return TO_UINT_BESIDE_ONE;
  return TO_UINT;
}

static int fit(const Expression *call, int index, const Type *wanted, bool is_out) {
  const Type *given = call->items.items[index]->type;
  if (same_type(given, wanted)) return 0;
  if (is_out || !converts_to(given, wanted)) return NO_FIT;
  return wanted->kind == TYPE_FLOAT ? TO_FLOAT : cost_of_uint(call);
}

static int function_fit(const Function *function, const Expression *call) {
  if (function->parameters.count != call->items.count) return NO_FIT;
  int cost = 0;
  for (int i = 0; i < call->items.count && cost < NO_FIT; i++) {
    Parameter parameter = function->parameters.items[i];
    cost += fit(call, i, parameter.variable->type, parameter.is_out);
  }
  return cost;
}

static int best_signature(Checker *checker, const Builtin *builtin, const Expression *call,
                          Signature *best) {
  if (!builtin) return NO_FIT;
  Signatures *known = &checker->signatures[builtin - builtins];
  if (!known->count) *known = builtin_signatures(checker->arena, builtin);
  const Signature *signatures = known->items;
  int least = NO_FIT, count = known->count;
  for (int i = 0; i < count && least; i++) {
    int cost = signatures[i].count == call->items.count ? 0 : NO_FIT;
    for (int j = 0; cost < NO_FIT && j < call->items.count; j++)
      cost += fit(call, j, signatures[i].parameters[j], builtin->id == BUILTIN_MODF && j == 1);
    if (cost < least) {
      least = cost;
      *best = signatures[i];
    }
  }
  return least;
}

static const char *argument_types(Checker *checker, const Expression *call) {
  Text text = text_in(checker->arena);
  for (int i = 0; i < call->items.count; i++)
    text_printf(&text, "%s%.60s", i ? ", " : "", call->items.items[i]->type->name);
  return text_string(&text);
}

static void note_candidate(Checker *checker, const Function *function) {
  Text text = text_in(checker->arena);
  for (int i = 0; i < function->parameters.count; i++) {
    Parameter parameter = function->parameters.items[i];
    const char *name = parameter.variable->name, *direction = !parameter.is_out ? ""
                                                              : parameter.is_in ? "inout "
                                                                                : "out ";
    text_printf(&text, "%s%s%.60s%s%.60s", i ? ", " : "", direction, parameter.variable->type->name,
                *name ? " " : "", name);
  }
  note(checker->context, function->is_library ? NOWHERE : function->location, "there is %s %s(%s)",
       function->result->name, function->name, text_string(&text));
}

// As in pow(v, 2.0): it would fit if the scalars were vectors.
static void hint_widening(Checker *checker, const Expression *call, const Builtin *builtin) {
  const Type *wide = NULL;
  for (int i = 0; i < call->items.count; i++)
    if (is_vector(call->items.items[i]->type))
      wide = type_vector(TYPE_FLOAT, call->items.items[i]->type->rows);
  if (!wide || call->items.count > MOST_BUILTIN_PARAMETERS) return;
  Expression widened = *call, vector = {.type = wide}, *arguments[MOST_BUILTIN_PARAMETERS];
  widened.items.items = arguments;
  for (int i = 0; i < call->items.count; i++)
    arguments[i] = is_scalar(call->items.items[i]->type) ? &vector : call->items.items[i];
  Signature signature;
  if (best_signature(checker, builtin, &widened, &signature) < NO_FIT)
    note(checker->context, NOWHERE, "make the scalar a vector too: write %s(...) around it",
         wide->name);
}

static bool has_broken_parameter(const Function *function) {
  for (int i = 0; i < function->parameters.count; i++)
    if (is_faulty(function->parameters.items[i].variable->type)) return true;
  return false;
}

// As in texture(map, uv, 0.5): a read that would fit without its last argument.
static bool has_bias(Checker *checker, const Expression *call, const Builtin *builtin) {
  if (!builtin || builtin->id != BUILTIN_TEXTURE || !call->items.count) return false;
  if (builtin->read & (READ_HAS_LEVEL | READ_HAS_GRADIENTS)) return false;
  Expression shorter = *call;
  shorter.items.count--;
  Signature signature;
  return is_scalar(LAST(call->items)->type) &&
         best_signature(checker, builtin, &shorter, &signature) < NO_FIT;
}

static const Type *report_no_fit(Checker *checker, const Expression *call,
                                 const Function *overloads, const Builtin *builtin) {
  for (const Function *function = overloads; function; function = function->next_overload) {
    if (!has_broken_parameter(function)) continue;
    const Refusal *refusal = &function->refusal;
    return refusal->message ? refuse(checker, refusal->location, refusal->message) : &type_error;
  }
  if (table_get(&checker->program->excused, call->text)) return &type_error;
  if (has_bias(checker, call, builtin))
    return refuse(checker, expression_start(LAST(call->items)),
                  "a bias belongs to fragment shaders; to choose a level, use textureLod()");
  complain(checker, call->location, "'%s' cannot be called with (%s)", call->text,
           argument_types(checker, call));
  for (int shown = 0; overloads && shown < MOST_LISTED;
       shown++, overloads = overloads->next_overload)
    note_candidate(checker, overloads);
  hint_widening(checker, call, builtin);
  bool is_generic = false;
  for (int i = 0; builtin && builtin_synopsis(checker->arena, builtin, i); i++) {
    const char *synopsis = builtin_synopsis(checker->arena, builtin, i);
    is_generic |= starts_with(synopsis, "genType") || ends_with(synopsis, "genType)");
    note(checker->context, NOWHERE, "there is %s", synopsis);
  }
  if (is_generic)
    note(checker->context, NOWHERE, "genType is float, vec2, vec3 or vec4, the same throughout");
  return &type_error;
}

// The range that every implementation of GLSL ES 3.00 allows.
static void check_texel_offset(Checker *checker, const Expression *offset) {
  enum { LEAST = -8, MOST = 7 };
  if (!offset->is_constant) {
    complain(checker, expression_start(offset),
             "an offset in texels must be a constant; or add offset / textureSize(...) to the "
             "coordinates");
    return;
  }
  for (int i = 0; i < offset->type->size; i++) {
    long long texels = constant_integer(checker, offset, i);
    if (texels >= LEAST && texels <= MOST) continue;
    complain(checker, expression_start(offset),
             "an offset in texels is from %d to %d, but this has %lld", LEAST, MOST, texels);
    return;
  }
}

static void note_call(Checker *checker, Expression *call, const Type *result) {
  if (checker->options.hooks) checker->options.hooks->note_call(checker, call, result);
}

static const Type *call_builtin(Checker *checker, Expression *call, const Builtin *builtin,
                                Signature signature) {
  call->kind = EXPRESSION_BUILTIN;
  call->builtin = builtin;
  call->is_constant &= builtin_is_foldable(builtin);
  for (int i = 0; i < signature.count; i++) coerce(call->items.items[i], signature.parameters[i]);
  if (builtin->id == BUILTIN_MODF) check_writable(checker, call->items.items[1]);
  if (builtin->read & READ_HAS_OFFSET) check_texel_offset(checker, LAST(call->items));
  if (!signature.count && !checker->options.hooks)
    return complain(checker, call->location,
                    "in a warp, give 'surfaceNormal' a point, as in surfaceNormal(position)");
  note_call(checker, call, signature.result);
  if (builtin->id == BUILTIN_SURFACE_NORMAL)
    mention(checker, (Mention){NULL, checker->checked->inputs.items[INPUT_NORMAL], call->location});
  if (builtin->id != BUILTIN_DERIVATIVE) return signature.result;
  Expression *by = call->items.items[1];
  name_leaf(by);
  if (by->kind == EXPRESSION_NAME && by->variable->role == ROLE_UNIFORM && !by->becomes_float) {
    by->variable->is_derived_by = true;
    return signature.result;
  }
  complain(checker, expression_start(by),
           "a derivative is taken by a float uniform, such as 'time'");
  note(checker->context, NOWHERE,
       "for the derivative by the position, use gradient() or jacobian()");
  return &type_error;
}

static const Type *call_function(Checker *checker, Expression *call, Function *function) {
  call->function = function;
  call->is_constant = false;
  for (int i = 0; i < call->items.count; i++) {
    coerce(call->items.items[i], function->parameters.items[i].variable->type);
    int complaints = checker->complaints;
    const Variable *parameter = function->parameters.items[i].variable;
    if (function->parameters.items[i].is_out) check_writable(checker, call->items.items[i]);
    if (checker->complaints > complaints)
      note(checker->context, parameter->location, "'%s' writes to this parameter", function->name);
  }
  mention(checker, (Mention){function, NULL, call->location});
  note_call(checker, call, function->result);
  return function->result->kind == TYPE_REFUSED
             ? refuse_type(checker, call->location, function->result)
             : function->result;
}

// Where the user's function and a built-in fit equally well, the user's is taken.
static const Type *resolve(Checker *checker, Expression *call, Function *overloads,
                           const Builtin *builtin) {
  Signature signature;
  int builtin_cost = best_signature(checker, builtin, call, &signature), least = NO_FIT;
  Function *best = NULL, *rival = NULL;
  for (Function *function = overloads; function; function = function->next_overload) {
    int cost = function_fit(function, call);
    if (cost == least) rival = function;
    if (cost < least) {
      least = cost;
      best = function;
      rival = NULL;
    }
  }
  if (builtin_cost < least) return call_builtin(checker, call, builtin, signature);
  if (!best) return report_no_fit(checker, call, overloads, builtin);
  if (!rival) return call_function(checker, call, best);
  complain(checker, call->location,
           "the call of '%s' with (%s) fits two functions equally; write the floats as such",
           call->text, argument_types(checker, call));
  note_candidate(checker, best);
  note_candidate(checker, rival);
  return &type_error;
}

// Gives whether they are all free of errors.
static bool check_arguments(Checker *checker, Expression *call) {
  bool is_sound = true;
  call->is_constant = true;
  for (int i = 0; i < call->items.count; i++) {
    is_sound &= check_expression(checker, call->items.items[i])->kind != TYPE_ERROR;
    call->is_constant &= call->items.items[i]->is_constant;
  }
  return is_sound;
}

static const Type *check_method(Checker *checker, Expression *call) {
  const Expression *method = call->left;
  if (report_foreign_module(checker, method)) return &type_error;
  const Type *whole = check_expression(checker, method->left);
  if (whole->kind == TYPE_ERROR) return whole;
  if (!equal(method->text, "length") || call->items.count || !type_indexed(whole))
    return complain(checker, method->location,
                    "GLSL has no method '%s'; use operators and functions, as in sin(a * b)",
                    method->text);
  if (is_vector(whole) && !is_muted(checker))
    warning(checker->context, method->location,
            "'.length()' counts components, and is %d here; for the distance, write length(v)",
            whole->size);
  int length = whole->size / type_indexed(whole)->size;
  *call = (Expression){
      .kind = EXPRESSION_LITERAL, .is_constant = true, .location = call->location, .value = length};
  return type_scalar(TYPE_INT);
}

static const Type *check_named_call(Checker *checker, Expression *call) {
  const char *key = call->left->key, *name = name_in_key(key);
  Function *overloads = table_get(&checker->names->functions, key);
  const Builtin *builtin = table_get(&checker->builtins, name);
  if (!overloads && !builtin) overloads = find_library_function(checker, key);
  bool is_sound = check_arguments(checker, call);
  if (!overloads && !builtin) return report_unknown(checker, call->left, NAME_OF_FUNCTION);
  return is_sound ? resolve(checker, call, overloads, builtin) : &type_error;
}

static const Type *check_constructor_call(Checker *checker, Expression *call, const Type *type) {
  bool is_sound = check_arguments(checker, call);
  return is_sound ? check_construction(checker, call, type) : &type_error;
}

const Type *check_call(Checker *checker, Expression *call) {
  if (call->left->kind == EXPRESSION_FIELD) return check_method(checker, call);
  if (is_list(call) && !call->type)
    return complain(checker, call->location,
                    "a list in braces can only be a variable's first value");
  const Type *type = is_list(call) ? call->type : spelled_type(checker, call->left);
  if (type && type->kind == TYPE_ERROR && is_list(call)) return type;
  if (type && type->kind == TYPE_REFUSED) return refuse_type(checker, expression_start(call), type);
  if (type) return check_constructor_call(checker, call, type);
  if (call->left->kind == EXPRESSION_NAME) return check_named_call(checker, call);
  if (check_expression(checker, call->left)->kind == TYPE_ERROR) return &type_error;
  return complain(checker, call->location,
                  "this is not a function; to multiply, write '*' before the '('");
}
