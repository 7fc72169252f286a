#include "write/absent.h"

void report_absent(Context *context, Location location, const Language *language,
                   const char *what) {
  error(context, location, "--std %s has no %s; do without, or use --std %s", language->name, what,
        language_at(0)->name);
}

static const char *absent_in(const Language *language, const Node *node) {
  Spelling spelling = spelling_of(language, node->op);
  if (spelling.form == FORM_ABSENT) return spelling.text;
  if (language->lacks_node && language->lacks_node(node)) return language->lacks_node(node);
  // A constant is shared, so the statement that it came from may not be the one that needs it.
  if (node->op == OP_CONSTANT || !language->lacks_type) return NULL;
  return language->lacks_type(type_of_node(node));
}

// The first live node that the language cannot have, or null.
static const Node *find_absent(const Graph *graph, const Language *language) {
  Arena *scratch = arena_create_child(graph->arena);
  const int *uses = count_uses(graph, scratch);
  const Node *found = NULL;
  for (NodeId id = 1; id < graph->nodes.count && !found; id++)
    if (uses[id] && absent_in(language, node_at(graph, id))) found = node_at(graph, id);
  arena_destroy(scratch);
  return found;
}

void refuse_absent_nodes(const Graph *graph, const Language *language) {
  const Node *node = find_absent(graph, language);
  if (!node) return;
  report_absent(graph->context, (Location){.offset = node->source}, language,
                absent_in(language, node));
  stop(graph->context);
}

const char *absent_from_graph(const Graph *graph, const Language *language) {
  const Node *node = find_absent(graph, language);
  return node ? absent_in(language, node) : NULL;
}
