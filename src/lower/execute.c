// Statements.
#include "lower/lowerer.h"

void move_to(Lowerer *lowerer, Location location) {
  if (lowerer->frames.is_in_library) return;
  lowerer->at = location;
  lowerer->graph->source = outside_macros(&lowerer->context->sources, location).offset;
}

static NodeId evaluate_scalar(Lowerer *lowerer, const Expression *expression) {
  int mark = lowerer->scratch_used;
  NodeId value = evaluate(lowerer, expression).parts[0];
  lowerer->scratch_used = mark;
  return value;
}

// Inside a switch the variables were begun at its start, and a declaration only assigns.
static void run_declaration(Lowerer *lowerer, const Statement *declaration, bool is_begun) {
  for (int i = 0, mark = lowerer->scratch_used; i < declaration->declarators.count;
       i++, lowerer->scratch_used = mark) {
    const Declarator *declarator = declaration->declarators.items[i];
    const Variable *variable = declarator->variable;
    if (!variable) continue;
    Value value = declarator->value ? evaluate(lowerer, declarator->value)
                                    : zero_value(lowerer, variable->type);
    if (!is_local_role(variable->role) || (is_begun && !variable->is_constant))
      store(lowerer, place_of_variable(lowerer, variable), value);
    else
      declare(lowerer, variable, value);
    note_assignment(lowerer, declarator->location, variable, value);
  }
}

static void run_if(Lowerer *lowerer, const Statement *statement) {
  NodeId condition = evaluate_scalar(lowerer, statement->expression);
  if (is_constant(lowerer->graph, condition)) {
    execute(lowerer,
            has_value(lowerer->graph, condition, 0) ? statement->otherwise : statement->body);
    return;
  }
  open_branch(lowerer, condition);
  execute(lowerer, statement->body);
  switch_arms(lowerer);
  execute(lowerer, statement->otherwise);
  move_to(lowerer, statement->location);
  close_branch(lowerer);
}

void test_loop(Lowerer *lowerer, const Statement *loop) {
  Frames *frames = &lowerer->frames;
  NodeId holds =
      loop->expression ? evaluate_scalar(lowerer, loop->expression) : boolean(lowerer->graph, true);
  NodeId fails = apply1(lowerer->graph, OP_NOT, holds);
  bool is_known = is_constant(lowerer->graph, fails);
  if (!frames->is_in_library && (!is_known || !loop->expression || loop->expression->is_constant)) {
    frames->open_ended_loop = loop;
    frames->is_ended_at_run_time = !is_known || lowerer->journals.items[frames->on_break].exited;
  }
  if (is_known) {
    if (has_value(lowerer->graph, fails, 1)) jump_out_of(lowerer, lowerer->frames.on_break);
    return;
  }
  open_branch(lowerer, fails);
  jump_out_of(lowerer, lowerer->frames.on_break);
  switch_arms(lowerer);
  close_branch(lowerer);
}

void run_iteration(Lowerer *lowerer, const Statement *loop) {
  int mark = lowerer->scratch_used;
  lowerer->frames.on_continue = open_frame(lowerer);
  execute(lowerer, loop->body);
  move_to(lowerer, loop->location);
  close_frame(lowerer);
  if (loop->step && !lowerer->is_dead) evaluate(lowerer, loop->step);
  lowerer->scratch_used = mark;
}

// `bound` is how many turns a trial has shown it to have at most, or -1.
static void unroll(Lowerer *lowerer, const Statement *loop, int bound) {
  Frames outer = lowerer->frames;
  NodeId first = lowerer->graph->nodes.count;
  lowerer->frames.on_break = open_frame(lowerer);
  lowerer->frames.is_repeated = true;
  if (!loop->tests_last) test_loop(lowerer, loop);
  for (int iterations = 1; !lowerer->is_dead && iterations - 1 != bound; iterations++) {
    if (has_surely_left(lowerer, lowerer->frames.on_break)) break;
    check_loop_length(lowerer, loop, iterations, first);
    run_iteration(lowerer, loop);
    if (!lowerer->is_dead) test_loop(lowerer, loop);
  }
  close_frame(lowerer);
  lowerer->frames = outer;
}

static void run_loop(Lowerer *lowerer, const Statement *loop) {
  execute(lowerer, loop->start);
  execute(lowerer, loop->otherwise);
  int bound = -1;
  if (!keep_loop(lowerer, loop, &bound)) unroll(lowerer, loop, bound);
}

static NodeId matches(Lowerer *lowerer, const Statement *label, NodeId selector) {
  return apply2(lowerer->graph, OP_EQUAL, selector, evaluate_scalar(lowerer, label->expression));
}

// Begins the switch's own variables, and gives whether no case matches.
static NodeId prepare_switch(Lowerer *lowerer, const Statement *body, NodeId selector) {
  NodeId any = boolean(lowerer->graph, false);
  for (int i = 0, mark = lowerer->scratch_used; i < body->items.count; i++) {
    const Statement *item = body->items.items[i];
    if (item->kind == STATEMENT_CASE && item->expression)
      any = apply2(lowerer->graph, OP_OR, any, matches(lowerer, item, selector));
    for (int j = 0; j < item->declarators.count; j++, lowerer->scratch_used = mark) {
      const Variable *variable = item->declarators.items[j]->variable;
      if (variable && !variable->is_constant)
        declare(lowerer, variable, zero_value(lowerer, variable->type));
    }
  }
  return apply1(lowerer->graph, OP_NOT, any);
}

// Runs the statements up to the next label where `is_entered` holds. Gives whether they fall
// through.
static bool run_case(Lowerer *lowerer, Statement *const *items, int count, NodeId is_entered) {
  bool is_known = is_constant(lowerer->graph, is_entered);
  if (is_known && has_value(lowerer->graph, is_entered, 0)) return false;
  if (!is_known) open_branch(lowerer, is_entered);
  for (int i = 0; i < count && !lowerer->is_dead; i++) {
    if (items[i]->kind == STATEMENT_DECLARATION)
      run_declaration(lowerer, items[i], true);
    else
      execute(lowerer, items[i]);
  }
  bool falls_through = !lowerer->is_dead;
  if (!is_known) {
    switch_arms(lowerer);
    close_branch(lowerer);
  }
  return falls_through;
}

static void run_switch(Lowerer *lowerer, const Statement *statement) {
  Graph *graph = lowerer->graph;
  Statement *const *items = statement->body->items.items;
  int count = statement->body->items.count, outer = lowerer->frames.on_break;
  NodeId selector = evaluate_scalar(lowerer, statement->expression),
         is_entered = boolean(graph, false);
  NodeId is_default = prepare_switch(lowerer, statement->body, selector);
  lowerer->frames.on_break = open_frame(lowerer);
  for (int label = 0, next; label < count && !lowerer->is_dead; label = next) {
    for (next = label + 1; next < count && items[next]->kind != STATEMENT_CASE;) next++;
    is_entered =
        apply2(graph, OP_OR, is_entered,
               items[label]->expression ? matches(lowerer, items[label], selector) : is_default);
    if (!run_case(lowerer, items + label + 1, next - label - 1, is_entered))
      is_entered = boolean(graph, false);
  }
  close_frame(lowerer);
  lowerer->frames.on_break = outer;
}

// From a kept loop it takes two steps: out of the loop, which then leaves the function.
void leave_function(Lowerer *lowerer) {
  const Frames *frames = &lowerer->frames;
  if (frames->kept_loop) write_value(lowerer, frames->returned, 0, boolean(lowerer->graph, true));
  jump_out_of(lowerer, frames->kept_loop ? frames->kept_loop : frames->on_return);
}

static void run_return(Lowerer *lowerer, const Statement *statement) {
  if (statement->expression) {
    Value value = evaluate(lowerer, statement->expression);
    for (int i = 0; i < value.type->size; i++)
      write_value(lowerer, lowerer->frames.result, i, value.parts[i]);
  }
  leave_function(lowerer);
}

static void run(Lowerer *lowerer, const Statement *statement) {
  switch (statement->kind) {
  case STATEMENT_BLOCK:
    for (int i = 0; i < statement->items.count && !lowerer->is_dead; i++)
      execute(lowerer, statement->items.items[i]);
    break;
  case STATEMENT_EXPRESSION: evaluate(lowerer, statement->expression); break;
  case STATEMENT_DECLARATION: run_declaration(lowerer, statement, false); break;
  case STATEMENT_IF: run_if(lowerer, statement); break;
  case STATEMENT_LOOP: run_loop(lowerer, statement); break;
  case STATEMENT_SWITCH: run_switch(lowerer, statement); break;
  case STATEMENT_BREAK: jump_out_of(lowerer, lowerer->frames.on_break); break;
  case STATEMENT_CONTINUE: jump_out_of(lowerer, lowerer->frames.on_continue); break;
  case STATEMENT_RETURN: run_return(lowerer, statement); break;
  default: break;
  }
}

void execute(Lowerer *lowerer, const Statement *statement) {
  if (!statement) return;
  int mark = lowerer->scratch_used;
  if (statement->kind != STATEMENT_BLOCK && statement->kind != STATEMENT_FUNCTION)
    move_to(lowerer, statement->location);
  enter_nested(lowerer);
  run(lowerer, statement);
  leave_nested(lowerer);
  lowerer->scratch_used = mark;
}
