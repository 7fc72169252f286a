// The calls of the warp's functions. Godot lets no function write to a varying, and loses what one
// writes to VERTEX, so all go by way of locals.
#include "target/carriers.h"
#include "target/godot.h"

typedef struct {
  const Outline *outline;
  Arena *arena;
  bool is_fragment;
  Text before, after; // the call
} StageWriter;

// Those of the functions' locals have a '_' after the prefix.
static const char *free_name(const Outline *outline, const char *stem) {
  Arena *arena = outline->job->context->arena;
  const char *name = format(arena, "%s%s", outline->prefix, stem);
  for (int number = 2; table_get(&outline->survey.names, name); number++)
    name = format(arena, "%s%s_%d", outline->prefix, stem, number);
  return name;
}

static Port carrier(const Outline *outline, const char *stem, const Type *type, bool is_flat) {
  Port port = new_port(free_name(outline, stem), type, QUALIFIER_VARYING);
  port.is_flat = is_flat;
  return port;
}

// Most of what Godot gives is for one stage alone, but for the clock.
static bool is_carried(const Outline *outline, Port port, const char *source) {
  return works_for_pixels(outline) && source && !is_clock(port.global->input) &&
         !holds_slopes(outline->job->module, port.global->input);
}

// Godot 3 has no varyings but of floats.
static Port carrier_of(const Outline *outline, int number, bool is_corner) {
  Port port = outline->ports.items[number];
  const Type *type =
      port.type->kind == TYPE_FLOAT ? port.type : type_vector(TYPE_FLOAT, port.type->rows);
  const char *stem =
      format(outline->job->context->arena, "%s%d", is_corner ? "Corner" : "Rest", number);
  return carrier(outline, stem, type, is_corner || !port.global->screen_slopes);
}

enum { REST_POSITION, REST_NORMAL, REST_TANGENT, TO_VIEW, FRAME_CARRIERS };

Ports godot_carriers(const Outline *outline) {
  static const char *const stems[] = {"RestPosition", "RestNormal", "RestTangent", "ToView"};
  Arena *arena = outline->job->context->arena;
  Ports carriers = {0};
  for (int i = 0; works_for_pixels(outline) && i < FRAME_CARRIERS; i++) {
    const Type *type = i == TO_VIEW ? type_matrix(3, 3) : type_vector(TYPE_FLOAT, 3);
    PUSH(arena, carriers, carrier(outline, stems[i], type, false));
  }
  const char **sources = find_godot_sources(outline);
  for (int i = 0; i < outline->ports.count; i++) {
    if (!is_carried(outline, outline->ports.items[i], sources[i])) continue;
    PUSH(arena, carriers, carrier_of(outline, i, false));
    if (outline->ports.items[i].global->feeds_jump)
      PUSH(arena, carriers, carrier_of(outline, i, true));
  }
  return carriers;
}

// Starts a declaration, and gives its name.
static const char *add_local(StageWriter *writer, const Type *type, const char *stem) {
  const char *name = free_name(writer->outline, stem);
  text_add(&writer->before,
           spell_declaration(writer->arena, writer->outline->job->language, type, name));
  return name;
}

static const char *add_copy(StageWriter *writer, const Type *type, const char *stem,
                            const char *value) {
  const char *name = add_local(writer, type, stem);
  text_printf(&writer->before, " = %s;\n", value);
  return name;
}

static const char *gather_elements(StageWriter *writer, Port array, int number) {
  Text elements = text_in(writer->arena);
  for (int i = 0; i < array.type->length; i++) {
    text_separate(&elements, ", ");
    text_add(&elements, godot_element_name(writer->arena, array, i));
  }
  const char *list = format(writer->arena, "{%s}", text_string(&elements));
  return add_copy(writer, array.type, format(writer->arena, "Array%d", number), list);
}

// Godot lets no local hide a varying, so one for each pixel is only a local of `fragment()`.
static const char *add_varying(StageWriter *writer, Port varying, int number) {
  bool is_local = works_for_pixels(writer->outline) && varying.global->is_for_each_pixel;
  if (is_local && writer->is_fragment) {
    const Language *language = writer->outline->job->language;
    text_printf(&writer->before, "%s;\n",
                spell_declaration(writer->arena, language, varying.type, varying.name));
    return varying.name;
  }
  const char *local = add_local(writer, varying.type, format(writer->arena, "Out%d", number));
  text_add(&writer->before, ";\n");
  if (!writer->is_fragment && !is_local)
    text_printf(&writer->after, "%s = %s;\n", varying.name, local);
  return local;
}

static const char *converted(Arena *arena, const char *value, const Type *from, const Type *to) {
  return from == to ? value : format(arena, "%s(%s)", to->name, value);
}

static void fill_carrier(StageWriter *writer, int number, const char *source) {
  Port port = writer->outline->ports.items[number];
  for (int i = 0; i <= port.global->feeds_jump; i++) {
    Port varying = carrier_of(writer->outline, number, i);
    text_printf(&writer->before, "%s = %s;\n", varying.name,
                converted(writer->arena, source, port.type, varying.type));
  }
}

static const char *read_carrier(StageWriter *writer, int number) {
  Port port = writer->outline->ports.items[number];
  Port varying = carrier_of(writer->outline, number, false);
  if (port.global->feeds_jump)
    return steadied(writer->arena, varying.name, carrier_of(writer->outline, number, true).name);
  return converted(writer->arena, varying.name, varying.type, port.type);
}

static const char *argument_for(StageWriter *writer, int number, const char *source) {
  const Outline *outline = writer->outline;
  Port port = outline->ports.items[number];
  if (port.qualifier == QUALIFIER_VARYING) return add_varying(writer, port, number);
  if (is_split_for_godot(port)) return gather_elements(writer, port, number);
  if (writer->is_fragment && holds_slopes(outline->job->module, port.global->input))
    return "vec4(0.0)";
  if (!is_carried(outline, port, source)) return source ? source : port.name;
  if (writer->is_fragment) return read_carrier(writer, number);
  fill_carrier(writer, number, source);
  return source;
}

static const char *list_arguments(StageWriter *writer) {
  const char **sources = find_godot_sources(writer->outline);
  Text arguments = text_in(writer->arena);
  for (int i = 0; i < writer->outline->ports.count; i++)
    text_printf(&arguments, ", %s", argument_for(writer, i, sources[i]));
  return text_string(&arguments);
}

static const char *add_hand(StageWriter *writer) {
  return add_copy(writer, type_scalar(TYPE_FLOAT), "Hand",
                  "dot(cross(NORMAL, TANGENT), BINORMAL) < 0.0 ? -1.0 : 1.0");
}

static void move_frame(StageWriter *writer) {
  const Type *vec3 = type_vector(TYPE_FLOAT, 3);
  const char *position = add_copy(writer, vec3, "Position", "VERTEX");
  const char *normal = add_copy(writer, vec3, "Normal", "normalize(NORMAL)");
  const char *tangent = add_copy(writer, vec3, "Tangent", "TANGENT");
  const char *hand = add_hand(writer);
  const char *arguments = list_arguments(writer);

  Text *text = &writer->before;
  text_printf(text, "%s_tangent(%s, %s, %s%s);\n", writer->outline->prefix, position, normal,
              tangent, arguments);
  text_printf(text, "VERTEX = %s;\nNORMAL = %s;\nTANGENT = %s;\n", position, normal, tangent);
  text_printf(text, "BINORMAL = %s * cross(%s, %s);\n", hand, normal, tangent);
}

static void move_position(StageWriter *writer) {
  const Job *job = writer->outline->job;
  const Port *carriers = godot_carriers(writer->outline).items;
  const char *to_view =
      job->module->is_in_world ? job->language->engine_inputs->view_matrix : "MODELVIEW_MATRIX";
  Text *text = &writer->before;
  text_printf(text, "%s = VERTEX;\n", carriers[REST_POSITION].name);
  text_printf(text, "%s = normalize(NORMAL);\n", carriers[REST_NORMAL].name);
  text_printf(text, "%s = TANGENT;\n", carriers[REST_TANGENT].name);
  add_spelled(text, "$0 = mat3($1[0].xyz, $1[1].xyz, $1[2].xyz);\n", carriers[TO_VIEW].name,
              to_view, "");
  const char *arguments = list_arguments(writer);
  bool reads_normal = job->module->inputs.items[INPUT_NORMAL].is_parameter;
  text_printf(text, "VERTEX = %s_position(VERTEX%s%s);\n", writer->outline->prefix,
              reads_normal ? ", normalize(NORMAL)" : "", arguments);
}

const char *write_godot_vertex(const Outline *outline) {
  Arena *arena = outline->job->context->arena;
  StageWriter writer = {outline, arena, false, text_in(arena), text_in(arena)};
  if (works_for_pixels(outline))
    move_position(&writer);
  else
    move_frame(&writer);
  text_add(&writer.before, text_string(&writer.after));
  return text_string(&writer.before);
}

const char *write_godot_fragment(const Outline *outline) {
  if (!works_for_pixels(outline)) return "";
  Arena *arena = outline->job->context->arena;
  StageWriter writer = {outline, arena, true, text_in(arena)};
  const Port *carriers = godot_carriers(outline).items;
  const Type *vec3 = type_vector(TYPE_FLOAT, 3);
  const Type *scalar = type_scalar(TYPE_FLOAT);
  const char *to_view = carriers[TO_VIEW].name;
  const char *position = add_copy(&writer, vec3, "Position", carriers[REST_POSITION].name);
  const char *normal = add_copy(&writer, vec3, "Normal", carriers[REST_NORMAL].name);
  const char *tangent = add_copy(&writer, vec3, "Tangent", carriers[REST_TANGENT].name);
  const char *right = add_copy(&writer, vec3, "Right", format(arena, "dFdx(%s)", position));
  const char *up = add_copy(&writer, vec3, "Up", format(arena, "dFdy(%s)", position));
  const char *variance = add_copy(&writer, scalar, "Variance", "0.0");
  const char *hand = add_hand(&writer);
  // Godot has turned its own NORMAL over if this is a back face.
  const char *side =
      add_copy(&writer, scalar, "Side",
               format(arena, "dot(NORMAL, %s * %s) < 0.0 ? -1.0 : 1.0", to_view, normal));
  const char *arguments = list_arguments(&writer);

  Text *text = &writer.before;
  text_printf(text, "%s_footprint(%s, %s, %s, %s, %s, %s%s);\n", outline->prefix, position, normal,
              tangent, right, up, variance, arguments);
  add_spelled(text, "if (dot($0, $0) > 0.0) {\n  NORMAL = $1 * normalize($0 * inverse($2));\n}\n",
              normal, side, to_view);
  add_spelled(text,
              "if (dot($0, $0) > 0.0) {\n  TANGENT = normalize($2 * $0);\n"
              "  BINORMAL = $1 * cross(NORMAL, TANGENT);\n}\n",
              tangent, hand, to_view);
  text_printf(text, "ROUGHNESS = min(pow(pow(ROUGHNESS, 4.0) + %s, 0.25), 1.0);\n", variance);
  return text_string(text);
}
