// The verifier finds each kind of fault that is planted in a sound graph.
#include "../support/testing.h"
#include "graphs.h"
#include "ir/verify.h"

static Context context;
static Graph *graph;
static NodeId x, wave, sum;

static int make_graph(void **state) {
  (void)state;
  graph = graph_create(&context, 16);
  x = input(graph, INPUT_POSITION, 0, SCALAR_FLOAT);
  wave = apply1(graph, OP_SIN, x);
  sum = graph->results.items[0] = add(graph, wave, number(graph, 2));
  return verify_graph(graph, context.arena) != NULL;
}

static void assert_fault(const char *part) {
  const char *fault = verify_graph(graph, context.arena);
  assert_contains(fault ? fault : "no fault", part);
}

static void a_cycle(void **state) {
  (void)state;
  graph->nodes.items[wave].operands[0] = sum;
  assert_fault("does not precede");
}

static void mixed_types(void **state) {
  (void)state;
  add(graph, x, integer(graph, 2));
  assert_fault("wrong type");
}

static void a_missing_operand(void **state) {
  (void)state;
  apply1(graph, OP_ATAN2, x);
  assert_fault("too few operands");
}

static void a_duplicate(void **state) {
  (void)state;
  Node copy = *node_at(graph, wave);
  PUSH(graph->arena, graph->nodes, copy);
  assert_fault("an equal node");
}

static void a_stale_interval(void **state) {
  (void)state;
  graph->nodes.items[sum].interval.low = 2;
  assert_fault("interval");
}

static void a_component_that_is_not_there(void **state) {
  (void)state;
  component(graph, vector(graph, (NodeId[]){x, wave}, 2), 2);
  assert_fault("no such component");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(a_cycle, make_graph),
      cmocka_unit_test_setup(mixed_types, make_graph),
      cmocka_unit_test_setup(a_missing_operand, make_graph),
      cmocka_unit_test_setup(a_duplicate, make_graph),
      cmocka_unit_test_setup(a_stale_interval, make_graph),
      cmocka_unit_test_setup(a_component_that_is_not_there, make_graph)};
  context_init(&context);
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_destroy(context.arena);
  return failures;
}
