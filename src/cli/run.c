#include "cli/run.h"

#include "cli/build.h"
#include "cli/editor.h"
#include "cli/help.h"
#include "cli/output.h"
#include "cli/watch.h"

static WarpcStatus print(const Command *command, const char *path, const char *text) {
  OutputFile file = text_file(path ? path : "-", text);
  return write_outputs(command, &file, 1) ? WARPC_DONE : WARPC_TROUBLE;
}

static WarpcStatus print_template(const Command *command) {
  WarpcResult result = warpc_target_template(command->options.target);
  print_message(result.report);
  OutputFile file = text_file(command->output ? command->output : "-", result.output);
  WarpcStatus status = WARPC_TROUBLE;
  if (result.output && check_destinations(command, &file, 1, command->inputs))
    status = print(command, file.path, file.bytes);
  warpc_free(&result);
  return status;
}

WarpcStatus run_command_line(Command *command, bool is_parsed) {
  if (!is_parsed) return WARPC_TROUBLE;
  if (command->shows_help) return print(command, NULL, help_text(command->arena));
  if (command->shows_version) return print(command, NULL, "warpc " WARPC_VERSION "\n");
  if (command->prints_template) return print_template(command);
  if (command->serves_editor) serve_editor(&command->options);
  if (command->watches) watch(command);
  return build(command, deliver);
}

WarpcStatus run_command(Command command, int argc, char **argv, Action *action) {
  jmp_buf out_of_memory;
  if (setjmp(out_of_memory)) exit_out_of_memory();
  command.arena = arena_create(&out_of_memory);
  if (!command.arena) exit_out_of_memory();
  if (command.is_call) command.record = new_record(command.arena);
  WarpcStatus status = action(&command, parse_command(&command, argc, argv));
  arena_destroy(command.arena);
  return status;
}
