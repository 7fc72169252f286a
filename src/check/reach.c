// A walk of the call graph from the top-level statements. It has its own stack, since a chain of
// calls can be as long as the source.
#include "check/checker.h"

typedef struct {
  Function *function;
  int next_mention;
  Location call;
} Visit;

typedef struct {
  Checker *checker;
  LIST(Visit) path;
  bool moves_vertex;
} Walk;

void mention(Checker *checker, Mention what) {
  PUSH(checker->arena, checker->function->mentions, what);
}

static void enter(Walk *walk, Function *function, Location call) {
  Context *context = walk->checker->context;
  if (function->visit == ON_PATH && walk->path.count) {
    const Function *caller = LAST(walk->path).function;
    error(context, call, "recursion is not supported: '%s' calls itself%s", function->name,
          caller == function ? "" : format(context->arena, " through '%s'", caller->name));
    note(context, NOWHERE, "write it as a loop");
  }
  if (function->visit != UNSEEN) return;
  if (function->refusal.message) {
    error(context, function->refusal.location, "%s", function->refusal.message);
    note(context, call, "the warp reaches it through this call of '%s'", function->name);
  } else if (!function->body && !walk->checker->program->is_broken) {
    error(context, call, "'%s' is declared but never defined", function->name);
    note(context, function->location, "it is declared here");
  }
  function->visit = ON_PATH;
  walk->moves_vertex |= function->moves_vertex;
  PUSH(context->arena, walk->path, (Visit){function, 0, call});
}

static void reach_input(Walk *walk, Variable *variable, Location location) {
  if (variable->is_reached) return;
  variable->is_reached = true;
  variable->first_use = location;
  for (int i = 0; i < variable->leaves.count; i++)
    reach_input(walk, variable->leaves.items[i], location);
  if (variable->setting || variable->binding)
    enter(walk, variable->setting ? variable->setting : variable->binding, location);
  else if (is_builtin_input(variable->input))
    walk->checker->checked->is_named[variable->input] = true;
}

static void walk_from(Walk *walk, Function *root) {
  enter(walk, root, NOWHERE);
  while (walk->path.count) {
    Visit *visit = &LAST(walk->path);
    if (visit->next_mention == visit->function->mentions.count) {
      visit->function->visit = FINISHED;
      walk->path.count--;
      continue;
    }
    Mention next = visit->function->mentions.items[visit->next_mention++];
    if (visit->function->is_binding) next.location = visit->call;
    if (next.function)
      enter(walk, next.function, next.location);
    else
      reach_input(walk, next.variable, next.location);
  }
}

bool check_reach(Checker *checker) {
  Walk walk = {.checker = checker};
  walk_from(&walk, checker->checked->main);
  return walk.moves_vertex;
}
