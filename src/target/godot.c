#include "target/godot.h"

#include "ir/rebuild.h"
#include "write/absent.h"
#include "write/print.h"

// Whether the position rests on the input, and not only a varying.
static bool moves_vertex(const Module *module, int input) {
  Graph *graph = copy_graph(module->graph);
  graph->results.count = RESULT_VARYINGS;
  bool is_read = mark_read_inputs(module, graph, graph->arena)[input];
  graph_destroy(graph);
  return is_read;
}

static void check_viewer(const Job *job, const Global *input) {
  bool is_of_camera = input->input == INPUT_CAMERA_POSITION || input->input == INPUT_VIEW_MATRIX;
  if (!is_of_camera || !job->language->engine_inputs->lacks_viewer) return;
  if (!moves_vertex(job->module, input->input)) return;
  error(
      job->context, input->first_use,
      "with --std %s, '%s' is the light's in a shadow pass, so the shadow would have another shape",
      job->language->name, input->name);
  note(job->context, NOWHERE, "read a uniform in its place, and set that from a script:");
  note_paste(job->context, WARPC_PASTE_DECLARATION,
             format(job->context->arena, "uniform %s viewer;", input->type->name));
}

static void check_declared(const Outline *outline, Port port) {
  const Language *language = outline->job->language;
  check_godot_name(outline, port);
  bool is_integer = element_or_self(port.type)->kind != TYPE_FLOAT;
  if (port.qualifier == QUALIFIER_VARYING && is_integer &&
      language->engine_inputs->lacks_integer_varyings)
    report_absent(outline->job->context, port.global->location, language, "varyings of integers");
}

void check_godot_inputs(const Outline *outline) {
  const char **sources = find_godot_sources(outline);
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    if (sources[i])
      check_viewer(outline->job, port.global);
    else if (port.qualifier == QUALIFIER_ATTRIBUTE)
      report_godot_attribute(outline, port);
    else if (!is_builtin(port))
      check_declared(outline, port);
  }
}

// Godot keeps a default or a hint as data: it does not round it, and takes no arithmetic there.
static void add_value(Printer *printer, const Type *type, const double *values) {
  const Type *part = type_indexed(type);
  if (part) {
    text_printf(printer->text, "%s(", type->name);
    for (int i = 0; i < type->size; i += part->size) {
      text_add(printer->text, i ? ", " : "");
      add_value(printer, part, values + i);
    }
    text_add(printer->text, ")");
  } else if (type->kind == TYPE_FLOAT) {
    text_add_float(printer->text, (float)*values);
  } else {
    print_constant(printer, scalar_of(type->kind), *values);
  }
}

// Only a float and an int have a slider.
static void add_hint(Printer *printer, const Type *type, const Global *uniform) {
  if (!uniform || !uniform->has_range || !is_scalar(type) ||
      (type->kind != TYPE_FLOAT && type->kind != TYPE_INT))
    return;
  text_add(printer->text, " : hint_range(");
  add_value(printer, type, &uniform->low);
  text_add(printer->text, ", ");
  add_value(printer, type, &uniform->high);
  text_add(printer->text, ")");
}

static void declare(Printer *printer, Port port, const double *default_values) {
  Text *text = printer->text;
  text_add(text, port.qualifier == QUALIFIER_UNIFORM ? "uniform " : "varying ");
  if (port.is_flat) text_add(text, "flat ");
  text_add(text, spell_declaration(text->arena, printer->language, port.type, port.name));
  add_hint(printer, port.type, port.global);
  if (default_values) {
    text_add(text, " = ");
    add_value(printer, port.type, default_values);
  }
  text_add(text, ";\n");
}

static void declare_elements(Printer *printer, Port array) {
  text_printf(printer->text, "// Set '%s' by its elements, as Godot has no defaults for arrays.\n",
              array.name);
  for (int i = 0; i < array.type->length; i++) {
    Port element = array;
    element.name = godot_element_name(printer->text->arena, array, i);
    element.type = array.type->element;
    declare(printer, element, array.global->default_values + i * element.type->size);
  }
}

const char *declare_for_godot(const Outline *outline) {
  static const double one = 1; // VIEWPORT_SIZE is in the device's own pixels
  Text text = text_in(outline->job->context->arena);
  Printer printer = {&text, .language = outline->job->language};
  const char **sources = find_godot_sources(outline);
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    if (sources[i] || port.qualifier == QUALIFIER_ATTRIBUTE) continue;
    if (works_for_pixels(outline) && port.global->is_for_each_pixel) continue;
    if (is_split_for_godot(port))
      declare_elements(&printer, port);
    else if (port.global->input == INPUT_PIXEL_DENSITY && !port.global->default_values)
      declare(&printer, port, &one);
    else
      declare(&printer, port, port.global->default_values);
  }
  Ports carriers = godot_carriers(outline);
  for (int i = 0; i < carriers.count; i++) declare(&printer, carriers.items[i], NULL);
  return text_string(&text);
}
