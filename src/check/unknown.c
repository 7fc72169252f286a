// What to say of a name that is not declared.
#include "check/checker.h"
#include "support/suggest.h"

typedef struct {
  const char *names, *advice;
} Habit;

// Valid in other shaders, so these are errors only where the warp reaches them.
static const Habit refusals[] = {
    {"dFdx dFdy fwidth dFdxFine dFdyFine fwidthFine dFdxCoarse dFdyCoarse fwidthCoarse",
     "belongs to fragment shaders; for a slope, use gradient()"},
    {"gl_FragCoord gl_FragColor gl_FragData gl_FragDepth gl_FrontFacing gl_PointCoord "
     "textureQueryLod",
     "belongs to fragment shaders"},
    {"gl_Position",
     "is not set by a warp; assign 'position' or 'offset', and warpc does the projection"},
    {"gl_PointSize", "is not set by a warp; set it in a template of your own"},
    {"texture3D texture2DLodEXT texture2DGradEXT",
     "is from an extension; write texture(), textureLod() or textureGrad()"}};

static const Habit habits[] = {
    {"lerp", "GLSL spells it mix(a, b, t)"},
    {"UNROLLED_LOOP_INDEX", "use the loop's counter, and take out the #pragma unroll_loop lines"},
    {"frac", "GLSL spells it fract(x)"},
    {"saturate", "GLSL spells it clamp(x, 0.0, 1.0)"},
    {"constrain", "GLSL spells it clamp(x, low, high)"},
    {"atan2 atan2f arctan2", "GLSL spells it atan(y, x)"},
    {"fmod", "GLSL spells it mod(x, y), whose result has the sign of y"},
    {"rsqrt inverseSqrt", "GLSL spells it inversesqrt(x)"},
    {"fabs", "GLSL spells it abs(x)"},
    {"ln", "GLSL spells it log(x)"},
    {"log10", "write log(x) / log(10.0)"},
    {"hypot mag magnitude norm", "GLSL spells it length(v)"},
    {"mul", "GLSL multiplies matrices and vectors with '*'"},
    {"ddx ddy", "for a slope, use gradient()"},
    {"map", "the library has remap(x, a, b, c, d)"},
    {"random rand", "GLSL has no random numbers; the library has noise(p)"},
    {"tex2D tex2Dlod textureSample", "GLSL spells it texture(sampler, uv)"},
    {"float2 half2 fixed2 double2 dvec2 vec2f Vector2", "GLSL spells it vec2"},
    {"float3 half3 fixed3 double3 dvec3 vec3f Vector3 createVector", "GLSL spells it vec3"},
    {"float4 half4 fixed4 double4 dvec4 vec4f Vector4", "GLSL spells it vec4"},
    {"int2", "GLSL spells it ivec2"},
    {"int3", "GLSL spells it ivec3"},
    {"int4", "GLSL spells it ivec4"},
    {"float2x2 half2x2", "GLSL spells it mat2"},
    {"float3x3 half3x3", "GLSL spells it mat3"},
    {"float4x4 half4x4", "GLSL spells it mat4"},
    {"half fixed double f32 number", "GLSL spells it float"},
    {"i32 long short", "GLSL spells it int"},
    {"u32 unsigned", "GLSL spells it uint"},
    {"asuint", "GLSL spells it floatBitsToUint(x)"},
    {"asfloat", "GLSL spells it uintBitsToFloat(x)"},
    {"boolean", "GLSL spells it bool"},
    {"let var auto val",
     "a GLSL declaration starts with its type, as in 'float x = 1.0;' or 'vec3 p = position;'"},
    {"function def fn func",
     "a GLSL function starts with the type of its result, as in 'float f(float x) { ... }'"},
    {"M_PI pi", "here it is PI"},
    {"TWO_PI", "here it is TAU"},
    {"mouseX", "here it is mouse.x"},
    {"mouseY", "here it is mouse.y"},
    {"width", "the canvas's width is resolution.x"},
    {"height", "the canvas's height is resolution.y"},
    {"size", "the canvas's size is resolution"},
    {"iTime u_time uTime _Time", "the clock here is 'time'; or declare the uniform"},
    {"iResolution u_resolution", "here it is 'resolution'"},
    {"iMouse u_mouse", "here it is 'mouse'"},
    {"aPosition transformed gl_Vertex", "here it is 'position'"},
    {"aNormal objectNormal gl_Normal", "here it is 'normal'"},
    {"gl_VertexIndex", "here it is 'gl_VertexID'"},
    {"gl_InstanceIndex", "here it is 'gl_InstanceID'"},
    {"aTexCoord vUv", "here it is 'uv'"},
    {"x", "did you mean 'position.x'?"},
    {"y", "did you mean 'position.y'?"},
    {"z", "did you mean 'position.z'?"}};

static const char *advice_for(const Habit *list, int count, const char *name) {
  for (int i = 0; i < count; i++)
    if (is_listed(list[i].names, name)) return list[i].advice;
  return NULL;
}

static void offer_functions(Suggestion *suggestion, const Table *table) {
  for (uint32_t i = 0; i < table->capacity; i++)
    if (table->entries[i].value && table->entries[i].key[0] != '_')
      suggestion_offer(suggestion, table->entries[i].key);
}

static const char *nearest_name(Checker *checker, const char *name, NameKind wanted) {
  Suggestion suggestion = suggestion_for(name);
  for (int i = checker->names->declared.count - 1; i >= 0; i--) {
    const Symbol *symbol = checker->names->declared.items[i];
    if (is_private_key(symbol->name)) continue;
    if ((symbol->variable != NULL) == (wanted == NAME_OF_VARIABLE))
      suggestion_offer(&suggestion, symbol->name);
  }
  if (wanted == NAME_OF_FUNCTION) {
    offer_functions(&suggestion, &checker->names->functions);
    offer_functions(&suggestion, &checker->builtins);
    if (checker->library) offer_functions(&suggestion, &checker->library->functions);
  }
  for (int i = 0; wanted != NAME_OF_VARIABLE && type_name_at(i); i++)
    suggestion_offer(&suggestion, type_name_at(i));
  static const char *const before_a_name[] = {"uniform",   "const",   "return",
                                              "attribute", "varying", "struct"};
  for (int i = 0; wanted == NAME_OF_TYPE && i < COUNT_OF(before_a_name); i++)
    suggestion_offer(&suggestion, before_a_name[i]);
  return suggestion.best;
}

// Gives whether the name is declared as something else.
static bool report_misuse(Checker *checker, const Expression *name, NameKind wanted) {
  static const char *const nouns[] = {"variable", "function", "type"};
  const Symbol *symbol = find_symbol(checker, name->key);
  bool is_function = table_get(&checker->names->functions, name->key) ||
                     table_get(&checker->builtins, name->text) ||
                     find_library_function(checker, name->key);
  bool is_type = (symbol && symbol->type) || type_named(checker->arena, name->text);
  if (!symbol && !is_function && !is_type) return false;
  const char *actual = nouns[is_type ? NAME_OF_TYPE : symbol ? NAME_OF_VARIABLE : NAME_OF_FUNCTION];
  const char *advice = wanted == NAME_OF_VARIABLE ? "; give it arguments in parentheses"
                       : wanted == NAME_OF_FUNCTION
                           ? "; drop the parentheses, or write '*' to multiply"
                           : "";
  complain(checker, name->location, "'%s' is a %s, not a %s%s", name->text, actual, nouns[wanted],
           advice);
  return true;
}

// Gives whether the name is declared later, or in a block that has ended.
static bool report_out_of_scope(Checker *checker, const Expression *name, NameKind wanted) {
  const Statement *function =
      wanted == NAME_OF_FUNCTION ? table_get(&checker->defined_later, name->key) : NULL;
  const Location *location = function ? &function->location
                             : wanted == NAME_OF_VARIABLE
                                 ? table_get(&checker->declared_elsewhere, name->key)
                                 : NULL;
  if (!location || (!function && find_symbol(checker, name->key))) return false;
  const char *fault =
      function ? "is called before it is declared; move it up, or add a prototype"
      : location->offset > name->location.offset
          ? "is used before it is declared; move the declaration up"
          : "is not in scope here; declare it before the block, and before its own value";
  complain(checker, name->location, "'%s' %s", name->text, fault);
  note(checker->context, *location, "it is declared here");
  return true;
}

const Type *report_unknown_target(Checker *checker, const Expression *name, const Type *value) {
  const char *text = name->text;
  bool has_better_advice = advice_for(refusals, COUNT_OF(refusals), text) ||
                           table_get(&checker->declared_elsewhere, text) ||
                           table_get(&checker->program->excused, text) ||
                           is_listed("x y z transformed", text);
  if (has_better_advice || !has_values(value) || is_muted(checker) ||
      nearest_name(checker, text, NAME_OF_VARIABLE))
    return report_unknown(checker, name, NAME_OF_VARIABLE);
  complain(checker, name->location, "unknown name '%s'; to declare it, write '%s %s = ...'", text,
           value->name, text);
  excuse(checker, text);
  return &type_error;
}

const Type *report_unknown(Checker *checker, const Expression *name, NameKind wanted) {
  static const char *const nouns[] = {"name", "function", "type"};
  const char *text = name->text, *advice = advice_for(refusals, COUNT_OF(refusals), text);
  if (advice)
    return refuse(checker, name->location, format(checker->arena, "'%s' %s", text, advice));
  if (is_muted(checker) || table_get(&checker->program->excused, text)) return &type_error;
  if (!report_out_of_scope(checker, name, wanted) && !report_misuse(checker, name, wanted)) {
    advice = advice_for(habits, COUNT_OF(habits), text);
    if (is_private_key(name->key))
      advice = "a module sees only its own names, and those that its require maps";
    else if (!equal(name->key, text))
      advice = format(checker->arena, "it is mapped to '%s', which is not declared", name->key);
    const char *nearest = advice ? NULL : nearest_name(checker, text, wanted);
    if (nearest) advice = format(checker->arena, "did you mean '%s'?", nearest);
    if (!advice && checker->options.hooks)
      advice = checker->options.hooks->advise_on_unknown(checker, text);
    complain(checker, name->location, "unknown %s '%s'%s%s", nouns[wanted], text,
             advice ? "; " : "", advice ? advice : "");
    excuse(checker, text); // once is enough
  }
  return &type_error;
}

bool report_foreign_module(Checker *checker, const Expression *field) {
  const Expression *module = field->left;
  if (module->kind != EXPRESSION_NAME || find_symbol(checker, module->key)) return false;
  if (!is_listed("Math Mathf math np numpy glm std p5 glsl", module->text)) return false;
  const char *advice = advice_for(habits, COUNT_OF(habits), field->text);
  complain(checker, location_span(module->location, field->location), "GLSL has no '%s.'; %s",
           module->text, advice ? advice : format(checker->arena, "write just '%s'", field->text));
  return true;
}
