// Uniforms, attributes and varyings keep their names in the output, so where several glslify
// modules declare one name, they mean one variable.
#include "check/checker.h"

Variable *find_interface_variable(const Checker *checker, const char *name) {
  return table_get(&checker->interface, name);
}

static void report_clash(Checker *checker, const Variable *first, const Variable *second) {
  complain(checker, second->location,
           "'%s' is declared in another way elsewhere, and a shader has only one of that name; "
           "rename one, or map it to another name in its require",
           second->name);
  note(checker->context, first->location, "it is declared here");
}

Variable *share_interface_variable(Checker *checker, Variable *variable) {
  Variable *first = find_interface_variable(checker, variable->name);
  if (!first) {
    table_set(&checker->interface, variable->name, variable);
    return variable;
  }
  // A second declaration in one module is an error, which declare_symbol reports.
  const Symbol *earlier = find_symbol(checker, variable->key);
  if (earlier && earlier->depth == TOP_DEPTH) return variable;
  if (first->type->kind == TYPE_ERROR || variable->type->kind == TYPE_ERROR) return variable;
  bool is_alike =
      first->role == variable->role && first->is_flat == variable->is_flat && !first->leaf;
  if (!is_alike || !same_type(first->type, variable->type) || checker->block) {
    report_clash(checker, first, variable);
    return variable;
  }
  bool is_warps_own = !is_private_key(variable->key);
  if (variable->value && (is_warps_own || !first->value)) first->value = variable->value;
  return first;
}
