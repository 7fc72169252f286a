// Puts a whole random warp together.
#include "random_arrays.h"
#include "random_differences.h"
#include "random_loops.h"
#include "random_routines.h"
#include "random_text.h"

// Mesa's compile time grows faster than the shader does.
#define MOST_WORK 900

static const Place top_level = {.first_writable = INPUT_SLOTS, .writes_globals = true};

// These hold for every try at a warp that is small enough, so that the cheap ones are not favoured.
static void choose_features(Maker *maker, RandomWarp *warp) {
  int numbers = roll(&maker->dice, 3);
  maker->takes_risks = numbers == 0;
  maker->has_large_inputs = numbers == 1;
  maker->has_structure = roll(&maker->dice, 3) > 0;
  maker->may_run_unbounded = maker->has_structure && roll(&maker->dice, 2);
  maker->has_unsigned = roll(&maker->dice, 4) == 0;
  maker->routines_wanted = roll(&maker->dice, 3);
  warp->has_large_inputs = maker->has_large_inputs;
  warp->takes_curl = roll(&maker->dice, 8) == 0;
  maker->may_end_early = !warp->takes_curl && roll(&maker->dice, 4) == 0;
}

// Returns the declarations that they need.
static const char *add_inputs(Maker *maker) {
  static const struct {
    const char *name;
    Shape shape;
  } inputs[INPUT_SLOTS] = {
      {"position", {KIND_FLOAT, 3}}, {"offset", {KIND_FLOAT, 3}},    {"normal", {KIND_FLOAT, 3}},
      {"uv", {KIND_FLOAT, 2}},       {"stiffness", {KIND_FLOAT, 1}}, {"time", {KIND_FLOAT, 1}},
      {"amount", {KIND_FLOAT, 1}},   {"wind", {KIND_FLOAT, 3}},      {"turn", {KIND_MATRIX, 3}},
      {"count", {KIND_INT, 1}},      {"enabled", {KIND_BOOL, 1}},
  };
  for (int i = 0; i < INPUT_SLOTS; i++)
    show(maker, new_local(maker, inputs[i].shape, inputs[i].name));
  const char *text = "in float stiffness;\nuniform float amount;\nuniform vec3 wind;\n"
                     "uniform mat3 turn;\nuniform int count;\nuniform bool enabled;\n";
  if (!maker->has_large_inputs) return text;
  return printed("%s%s", text, large_input_declarations());
}

// Inputs, tables, the top-level variables that routines see, and the routines. Returns where to
// link the first statement.
static const Step **add_declarations(Maker *maker, RandomWarp *warp) {
  const char *text = add_inputs(maker);
  const Step **link = &warp->body;
  if (maker->has_structure) {
    if (roll(&maker->dice, 2)) text = printed("%s%s", text, add_table(maker));
    for (int count = roll(&maker->dice, 3); count > 0; count--)
      link = append(link, declaration(maker, random_term(maker, random_shape(maker), 1)));
    text = printed("%s%s\n", text, text_of(warp->body));
  }
  while (maker->routine_count < maker->routines_wanted)
    text = printed("%s%s", text, add_routine(maker));
  warp->declarations = text;
  return link;
}

// Lets a value move the vertex, so that the code behind it is not dead.
static Step *use_of(Maker *maker, const Term *used) {
  const Term *value = term_using(maker, used);
  const Term *result = maker->visible[roll(&maker->dice, 2)];
  return small_move(maker, swizzled(maker, result, value->shape.size, false), 0.25, value);
}

static void add_statements(Maker *maker, const Step **link) {
  int most_steps = maker->has_structure ? 2 : 5;
  link = add_steps(maker, top_level, 1 + roll(&maker->dice, most_steps), link);
  Place in_loop = top_level;
  in_loop.nesting = 1;
  if (maker->has_structure) link = append(link, random_loop(maker, in_loop));
  for (int i = 0; i < maker->routine_count; i++)
    for (int calls = maker->has_structure ? 2 : 1; calls > 0; calls--)
      link = append(link, call_step(maker, top_level, maker->routines[i]));
  for (int i = INPUT_SLOTS; i < maker->visible_count; i++)
    link = append(link, use_of(maker, maker->visible[i]));
  for (int i = 0; i < maker->array_count; i++)
    link = append(link, use_of(maker, random_element(maker, maker->arrays[i])));
  append(link, use_of(maker, maker->visible[SLOT_POSITION]));
}

static const char *whole_text(const RandomWarp *warp) {
  // A warp clamps an index by itself.
  const char *text = printed("#define CLAMPED(index, length) (index)\n%s%s\n", warp->declarations,
                             warp->statements);
  if (!warp->takes_curl) return text;
  return printed("vec3 start = position;\n%soffset = %g * curl(position + offset);\n"
                 "position = start;\n",
                 text, CURL_SHARE);
}

static void fill(Maker *maker, RandomWarp *warp) {
  const Step **first_statement = add_declarations(maker, warp);
  add_statements(maker, first_statement);
  warp->statements = text_of(*first_statement);
  warp->text = whole_text(warp);
  warp->uses = maker->uses;
  warp->can_flatten = !maker->is_unbounded;
  warp->fits_es100 = warp->can_flatten && !maker->has_unsigned;
}

static bool is_small_enough(const Maker *maker, const RandomWarp *warp) {
  // A curl takes derivatives twice.
  return maker->work * (warp->takes_curl ? 3 : 1) <= MOST_WORK;
}

RandomWarp random_warp(uint64_t seed) {
  Maker blank = {{scrambled(seed)}, .repeats = 1};
  RandomWarp features = {0};
  choose_features(&blank, &features);
  for (;;) {
    const void *mark = pool_mark();
    Maker maker = blank;
    maker.uses = pool_allocate(rule_count * sizeof *maker.uses);
    RandomWarp warp = features;
    fill(&maker, &warp);
    if (is_small_enough(&maker, &warp)) return warp;
    blank.dice = maker.dice;
    pool_release(mark);
  }
}

const char *random_warp_text(uint64_t seed) { return random_warp(seed).text; }
