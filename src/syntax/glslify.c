#include "syntax/glslify.h"

#include <stdlib.h>
#include <string.h>

#include "syntax/resolve.h"

typedef struct {
  const char *name;
  Binding *binding;
} Mapping;

typedef LIST(Mapping) Mappings;

static _Noreturn void report_malformed(Context *context, Location location) {
  fatal(context, location,
        "expected '#pragma glslify: name = require(path)' or '#pragma glslify: export(name)'");
}

static Tokens slice(Tokens tokens, int start, int end) {
  return (Tokens){.items = tokens.items + start, .count = end - start};
}

static bool has_at(Tokens tokens, int at, int kind) {
  return at >= 0 && at < tokens.count && tokens.items[at].kind == kind;
}

static bool has_name_at(Tokens tokens, int at) {
  return has_at(tokens, at, TOKEN_NAME) && keyword_kind(tokens.items[at].text) == TOKEN_NAME;
}

// Whether the tokens are `word(...)` with something inside, which then replaces them.
static bool unwrap_call(Tokens *tokens, const char *word) {
  if (tokens->count < 4 || !equal(tokens->items[0].text, word)) return false;
  if (!has_at(*tokens, 1, TOKEN_LEFT_PAREN) || LAST(*tokens).kind != TOKEN_RIGHT_PAREN)
    return false;
  *tokens = slice(*tokens, 2, tokens->count - 1);
  return true;
}

// Where the argument that begins at `start` ends.
static int argument_end(Tokens tokens, int start) {
  int depth = 0;
  for (int at = start; at < tokens.count; at++) {
    int kind = tokens.items[at].kind;
    if (kind == TOKEN_COMMA && !depth) return at;
    if (kind == TOKEN_LEFT_PAREN) depth++;
    if (kind == TOKEN_RIGHT_PAREN) depth--;
  }
  return tokens.count;
}

static bool try_feed(Grammar *grammar, Token token) {
  if (token.kind == TOKEN_NAME) token.kind = keyword_kind(token.text);
  if (!grammar_accepts(grammar, token.kind)) return false;
  grammar_feed(grammar, token);
  return true;
}

// Null if the tokens are not one expression.
static Expression *parse_expression(Modules *modules, Tokens tokens) {
  if (!modules->grammar) {
    modules->builder = (Builder){modules->context, NEW(modules->context->arena, Program)};
    modules->grammar = grammar_create(&modules->builder);
  }
  for (int i = 0; i < tokens.count; i++)
    if (!try_feed(modules->grammar, tokens.items[i])) return NULL;
  if (!try_feed(modules->grammar, (Token){.kind = TOKEN_SEMICOLON})) return NULL;
  if (!try_feed(modules->grammar, (Token){.kind = TOKEN_END})) return NULL;
  const Statement *body = modules->builder.program->body;
  if (body->items.count != 1 || body->items.items[0]->kind != STATEMENT_EXPRESSION) return NULL;
  return body->items.items[0]->expression;
}

// What a name means in the current module, so far.
static Binding meaning_of(Modules *modules, const char *name) {
  GlslifyModule *module = modules->current;
  const Binding *binding = table_get(&module->bindings, name);
  if (binding) return *binding;
  table_set(&module->handed_on, name, module);
  const char *key = own_key(modules, module, name);
  return (Binding){.key = key, .signature = key};
}

// It is a number, since the text could double with each module that hands it on.
static const char *value_signature(Modules *modules, Tokens tokens) {
  Text text = text_in(modules->context->arena);
  for (int i = 0; i < tokens.count; i++) {
    const char *word = tokens.items[i].text;
    if (has_name_at(tokens, i) && !has_at(tokens, i - 1, TOKEN_DOT))
      word = meaning_of(modules, word).signature;
    text_printf(&text, "%s ", word);
  }
  Entry *entry = table_entry(&modules->values, text.items, text.count);
  if (!entry->value) entry->value = (void *)format(text.arena, "#%u", modules->values.count);
  return entry->value;
}

static Binding *read_binding(Preprocessor *preprocessor, Tokens written) {
  Modules *modules = preprocessor->modules;
  Binding *binding = NEW(preprocessor->context->arena, Binding);
  Tokens tokens = expand_tokens(preprocessor, written);
  if (tokens.count == 1 && has_name_at(tokens, 0)) {
    *binding = meaning_of(modules, tokens.items[0].text);
  } else {
    binding->value = parse_expression(modules, tokens);
    if (!binding->value)
      fatal(preprocessor->context, span_of(written), "expected a name or a value");
    binding->signature = value_signature(modules, tokens);
  }
  binding->location = span_of(written);
  return binding;
}

// Reads `a = value`, or `a = b = value`, which maps both.
static void read_mapping(Preprocessor *preprocessor, Token comma, Tokens tokens,
                         Mappings *mappings) {
  int start = 0;
  while (has_name_at(tokens, start) && has_at(tokens, start + 1, TOKEN_ASSIGN)) start += 2;
  if (!start || start == tokens.count)
    fatal(preprocessor->context, comma.location,
          "expected a mapping after this ',', as in 'require(./march, map = scene)'");
  Binding *binding = read_binding(preprocessor, slice(tokens, start, tokens.count));
  binding->is_mapping = true;
  for (int at = 0; at < start; at += 2)
    PUSH(preprocessor->context->arena, *mappings, (Mapping){tokens.items[at].text, binding});
}

static int compare_mappings(const void *a, const void *b) {
  return strcmp(((const Mapping *)a)->name, ((const Mapping *)b)->name);
}

// The tokens are empty, or start with a comma. The result is sorted by name.
static Mappings read_mappings(Preprocessor *preprocessor, Tokens tokens) {
  Mappings mappings = {0};
  for (int comma = 0; comma < tokens.count;) {
    int end = argument_end(tokens, comma + 1);
    read_mapping(preprocessor, tokens.items[comma], slice(tokens, comma + 1, end), &mappings);
    comma = end;
  }
  if (mappings.count) qsort(mappings.items, mappings.count, sizeof(Mapping), compare_mappings);
  for (int i = 1; i < mappings.count; i++)
    if (equal(mappings.items[i].name, mappings.items[i - 1].name))
      fatal(preprocessor->context, span_of(tokens), "'%s' is mapped twice", mappings.items[i].name);
  return mappings;
}

static const char *module_signature(Preprocessor *preprocessor, const char *identity,
                                    Mappings mappings, Location location) {
  Text text = text_in(preprocessor->context->arena);
  text_add(&text, identity);
  for (int i = 0; i < mappings.count; i++) {
    Mapping mapping = mappings.items[i];
    count_bytes(preprocessor, strlen(mapping.binding->signature), location);
    text_printf(&text, "\n%s=%s", mapping.name, mapping.binding->signature);
  }
  return text_string(&text);
}

static void bind_export(Modules *modules, Token alias, const GlslifyModule *exporter) {
  Context *context = modules->context;
  GlslifyModule *importer = modules->current;
  const Binding *earlier = table_get(&importer->bindings, alias.text);
  if (earlier && equal(earlier->signature, exporter->export->signature)) return;
  if (earlier) {
    error(context, alias.location, "'%s' already stands for something else; choose another name",
          alias.text);
    note(context, earlier->location, "it gets that meaning here");
    stop(context);
  }
  if (table_get(&importer->handed_on, alias.text))
    fatal(context, alias.location, "'%s' is used in a mapping above; move this line before it",
          alias.text);
  Binding *binding = arena_copy(context->arena, exporter->export, sizeof(Binding));
  binding->location = alias.location;
  binding->is_mapping = false;
  table_set(&importer->bindings, alias.text, binding);
}

static void check_for_cycle(const Modules *modules, FoundFile file, Location location) {
  for (const GlslifyModule *open = modules->current; open->importer; open = open->importer)
    if (equal(open->identity, file.contents.identity))
      fatal(modules->context, location,
            "'%s' requires itself through this line; move what is shared to a module of its own",
            file.path);
}

static void require(Preprocessor *preprocessor, Token alias, Tokens arguments) {
  Modules *modules = preprocessor->modules;
  Tokens written_path = slice(arguments, 0, argument_end(arguments, 0));
  const char *path = path_in_tokens(preprocessor, written_path);
  if (!path) report_malformed(preprocessor->context, span_of(arguments));
  Location location = span_of(written_path);
  Mappings mappings =
      read_mappings(preprocessor, slice(arguments, written_path.count, arguments.count));
  FoundFile file = find_required_file(preprocessor, path, location);
  check_for_cycle(modules, file, location);

  const char *signature =
      module_signature(preprocessor, file.contents.identity, mappings, location);
  GlslifyModule *module = table_get(&modules->by_signature, signature);
  if (module) {
    bind_export(modules, alias, module);
    return;
  }
  module = add_module(modules);
  module->path = file.path;
  module->identity = file.contents.identity;
  module->alias = alias;
  module->required_at = location;
  for (int i = 0; i < mappings.count; i++)
    table_set(&module->bindings, mappings.items[i].name, mappings.items[i].binding);
  table_set(&modules->by_signature, signature, module);
  open_file(preprocessor, file.path, file.contents, location);
  LAST(preprocessor->files).is_module = true;
  if (!is_defined(preprocessor, "GLSLIFY")) open_definition(preprocessor, "GLSLIFY");
}

void close_module(Preprocessor *preprocessor) {
  Modules *modules = preprocessor->modules;
  GlslifyModule *module = modules->current;
  if (!module->exported.text)
    fatal(preprocessor->context, module->required_at,
          "'%s' exports nothing; add '#pragma glslify: export(name)' to it, or use #include",
          module->path);
  module->export = read_binding(preprocessor, (Tokens){.items = &module->exported, .count = 1});
  for (int i = module->replaced.count - 1; i >= 0; i--) {
    SavedMacro saved = module->replaced.items[i];
    table_set(&preprocessor->macros, saved.name, saved.macro);
  }
  modules->current = module->importer;
  bind_export(modules, module->alias, module);
}

// A misspelled `glslify` counts, or the library would stand in for what the line requires.
bool is_meant_for_glslify(Tokens line) {
  for (int at = 0; at + 1 < line.count; at++)
    if (has_at(line, at, TOKEN_ASSIGN) && equal(line.items[at + 1].text, "require")) return true;
  return line.count && equal(line.items[0].text, "glslify");
}

void read_glslify_pragma(Preprocessor *preprocessor, Tokens line) {
  Context *context = preprocessor->context;
  if (!equal(line.items[0].text, "glslify") || !has_at(line, 1, TOKEN_COLON))
    report_malformed(context, span_of(line));
  Tokens rest = slice(line, 2, line.count);
  if (has_at(rest, rest.count - 1, TOKEN_SEMICOLON)) rest.count--;
  if (has_name_at(rest, 0) && has_at(rest, 1, TOKEN_ASSIGN)) {
    Tokens arguments = slice(rest, 2, rest.count);
    if (!unwrap_call(&arguments, "require")) report_malformed(context, span_of(line));
    require(preprocessor, rest.items[0], arguments);
    return;
  }
  if (unwrap_call(&rest, "import"))
    fatal(context, span_of(line), "glslify has no 'import' of its own; write #include");
  if (!unwrap_call(&rest, "export") || rest.count != 1 || !has_name_at(rest, 0))
    report_malformed(context, span_of(line));
  // The last one counts, as in glslify. A module may also be included, and then shows all its
  // names.
  if (LAST(preprocessor->files).is_module) preprocessor->modules->current->exported = rest.items[0];
}
