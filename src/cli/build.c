#include "cli/build.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cli/heap.h"
#include "cli/input.h"
#include "cli/model_files.h"
#include "cli/progress.h"
#include "cli/thread.h"
#include "cli/warm_up.h"
#include "support/bounds.h"
#include "support/report.h"

static bool read_input(const Command *command, const char *path, WarpcText *input) {
  bool is_piped = equal(path, "-");
  if (!is_piped) note_file(command->record, path);
  WarpcFile file = is_piped ? read_standard_input(command->arena, MOST_SOURCE_READ)
                            : read_file(command->arena, path, MOST_SOURCE_READ);
  *input = (WarpcText){is_piped ? "<stdin>" : path, file.bytes, file.length};
  return file.bytes || fail(command, "cannot read '%s': %s", input->name,
                            file.failure ? file.failure : strerror(ENOENT));
}

static const char *prefix_for(const Command *command, const char *path) {
  if (command->name) return command->name;
  if (!path) return warpc_default_options().name;
  const char *slash = strrchr(path, '/');
  const char *stem = slash ? slash + 1 : path;
  const char *dot = strrchr(stem, '.');
  if (dot) stem = arena_string(command->arena, stem, dot - stem);
  char *name = NEW_ARRAY(command->arena, char, WARPC_NAME_SIZE);
  if (!warpc_legal_name(stem, name)) exit_out_of_memory();
  return name;
}

typedef struct {
  WarpcOptions options;
  WarpcText warp;
  bool keeps_record;
  WarpcResult result;
  Arena *files;
  Record *record;
  ProgressLine progress;
} Compile;

static WarpcFile read_included(void *data, const char *path, size_t most) {
  const Compile *compile = data;
  note_file(compile->record, path);
  return read_file(compile->files, path, most);
}

static WarpcFile read_for_model(void *data, const char *path, size_t most) {
  const Compile *compile = data;
  note_file(compile->record, path);
  return read_model_file(compile->files, compile->options.mesh, path, most);
}

static void listen(void *data, WarpcProgress progress) {
  show_progress(&((Compile *)data)->progress, progress);
}

// The included files have an arena of their own, since a jump cannot leave its thread.
static void *run_compile(void *data) {
  Compile *compile = data;
  jmp_buf out_of_memory;
  if (setjmp(out_of_memory)) exit_out_of_memory();
  compile->files = arena_create(&out_of_memory);
  if (!compile->files) exit_out_of_memory();
  if (compile->keeps_record) compile->record = new_record(compile->files);
  compile->options.read_file = read_included;
  compile->options.read_mesh_file = read_for_model;
  compile->options.user = compile;
  if (compile->options.mesh && isatty(STDERR_FILENO)) compile->options.listen = listen;
  start_progress(&compile->progress);
  compile->result = warpc_compile(&compile->options, compile->warp);
  clear_progress(&compile->progress);
  return NULL;
}

static void record_report(Record *record, const WarpcResult *result) {
  Diagnostics diagnostics = {(WarpcDiagnostic *)result->diagnostics, result->diagnostic_count};
  text_add(&record->report, report_diagnostics(record->arena, diagnostics, false));
}

typedef struct {
  Command *command;
  Receiver *receive;
  WarmUp warm_up;
} Build;

// With no path, the warp is the text of -e.
static WarpcStatus process(Build *job, const char *path, WarpcText warp) {
  Command *command = job->command;
  command->options.name = prefix_for(command, path);
  Compile compile = {command->options, warp, command->record != NULL};
  prepare_heap(warp.length);
  if (!run_on_large_stack(run_compile, &compile)) exit_out_of_memory();
  finish_warm_up(&job->warm_up); // so that no other thread can take a signal in mid-write
  copy_sightings(command->record, compile.record);
  arena_destroy(compile.files);
  if (command->record) record_report(command->record, &compile.result);
  WarpcStatus status = job->receive(command, path, &compile.result);
  warpc_free(&compile.result);
  return status;
}

static WarpcStatus process_all(Command *command, Receiver *receive) {
  const char *text = command->expression;
  Build job = {command, receive};
  start_warm_up(&job.warm_up, &command->options);
  WarpcStatus worst = WARPC_DONE;
  if (text) worst = process(&job, NULL, (WarpcText){"<-e>", text, strlen(text)});
  for (int i = 0; i < command->inputs.count; i++) {
    const char *path = command->inputs.items[i];
    WarpcText warp;
    WarpcStatus status = WARPC_TROUBLE;
    if (read_input(command, path, &warp)) status = process(&job, path, warp);
    if (status > worst) worst = status;
  }
  finish_warm_up(&job.warm_up);
  return worst;
}

static bool can_read_all(const Command *command, Strings paths) {
  for (int i = 0; i < paths.count; i++) {
    note_file(command->record, paths.items[i]);
    if (access(paths.items[i], R_OK) != 0)
      return fail(command, "cannot read '%s': %s", paths.items[i], strerror(errno));
  }
  return true;
}

// Standard output is taken to go to the current folder. Where a call's bytes go is not known.
static const char *link_prefix_for(const Command *command) {
  const char *output = command->output;
  if (!output && command->is_call) return NULL;
  if (!output || starts_with(output, "/dev/")) output = "-";
  return way_to_model(command->arena, output, command->options.mesh);
}

WarpcStatus build(Command *command, Receiver *receive) {
  if (command->template && !read_input(command, command->template, &command->options.template_text))
    return WARPC_TROUBLE;
  if (!can_read_all(command, mesh_inputs(command))) return WARPC_TROUBLE;
  if (command->options.mesh) command->options.link_prefix = link_prefix_for(command);
  return process_all(command, receive);
}
