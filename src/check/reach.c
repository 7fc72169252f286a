// A walk of the call graph from the top-level statements. It has its own stack, since a chain of
// calls can be as long as the source.
#include "check/checker.h"

typedef struct {
  Function *function;
  int next_mention;
} Visit;

typedef struct {
  Checker *checker;
  LIST(Visit) path;
  bool moves_vertex;
} Walk;

static void enter(Walk *walk, Function *function, Location call) {
  Context *context = walk->checker->context;
  if (function->visit == ON_PATH && walk->path.count) {
    const Function *caller = LAST(walk->path).function;
    error(context, call, "recursion is not supported: '%s' calls itself%s", function->name,
          caller == function ? "" : format(context->arena, " through '%s'", caller->name));
    note(context, NOWHERE, "calls are inlined, so write it as a loop with a constant bound");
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
  PUSH(context->arena, walk->path, (Visit){function, 0});
}

static void reach_input(Walk *walk, Variable *variable, Location location) {
  if (variable->is_reached) return;
  variable->is_reached = true;
  variable->first_use = location;
  if (variable->setting)
    enter(walk, variable->setting, location);
  else if (is_builtin_input(variable->input))
    walk->checker->checked->is_named[variable->input] = true;
}

bool check_reach(Checker *checker) {
  Walk walk = {.checker = checker};
  enter(&walk, checker->checked->main, NOWHERE);
  while (walk.path.count) {
    Visit *visit = &LAST(walk.path);
    if (visit->next_mention == visit->function->mentions.count) {
      visit->function->visit = FINISHED;
      walk.path.count--;
      continue;
    }
    Mention mention = visit->function->mentions.items[visit->next_mention++];
    if (mention.function)
      enter(&walk, mention.function, mention.location);
    else
      reach_input(&walk, mention.variable, mention.location);
  }
  return walk.moves_vertex;
}
