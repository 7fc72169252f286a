// An output is replaced whole or not at all, and a failed write never exits with 0.
#include <signal.h>
#include <unistd.h>

#include "project.h"

// Its shader is larger than a pipe's buffer.
#define LONG_WARP "for (int i = 0; i < 1500; i++) offset.x += sin(float(i) * position.y + time);\n"

// The command must fail and leave the folder as it was.
static void assert_fails_cleanly(const char *line, int status, const char *words) {
  const char *before = project_listing();
  fails(line, status, words);
  assert_string_equal(project_listing(), before);
  assert_string_equal(file_text("old.vert"), OLD_TEXT);
  assert_string_equal(file_text("wave.warp"), WAVE);
}

static void a_mistake_writes_none_of_the_outputs(void **state) {
  (void)state;
  assert_fails_cleanly("warpc bad.warp -o old.vert --fragment a.frag --reflect a.json -MD", 1,
                       "postion");
}

static void one_unwritable_output_stops_the_others(void **state) {
  (void)state;
  assert_fails_cleanly("warpc wave.warp -o old.vert --reflect none/a.json", 2, "none/a.json");
  assert_fails_cleanly("warpc wave.warp -o none/a.vert --fragment old.vert", 2, "none/a.vert");
  assert_fails_cleanly("warpc wave.warp -o old.vert --reflect .", 2, "directory");
  assert_fails_cleanly("warpc wave.warp -o old.vert --reflect /dev/full", 2, "/dev/full");
}

static void a_full_disk_is_an_error(void **state) {
  (void)state;
  assert_fails_cleanly("warpc wave.warp -o /dev/full", 2, "No space");
  assert_fails_cleanly("warpc wave.warp >/dev/full", 2, "No space");
  assert_fails_cleanly("warpc --print-template >/dev/full", 2, "No space");
  assert_fails_cleanly("warpc --help >/dev/full", 2, "No space");
}

static void a_write_cut_short_leaves_the_old_file(void **state) {
  (void)state;
  put_file("long.warp", LONG_WARP);
  assert_fails_cleanly("ulimit -f 2; warpc long.warp -o old.vert", 2, "old.vert");
}

static void a_closed_pipe_is_an_error(void **state) {
  (void)state;
  put_file("long.warp", LONG_WARP);
  typed("(trap '' PIPE; warpc long.warp --depth 1; echo $? >status) | true");
  assert_string_equal(file_text("status"), "2\n");
  typed("(warpc long.warp --depth 1; echo $? >status) | true");
  assert_string_not_equal(file_text("status"), "0\n");
  assert_fails_cleanly("warpc wave.warp >&-", 2, "standard output");
}

static void an_unwritable_folder_is_an_error(void **state) {
  (void)state;
  succeeds("mkdir locked && chmod 555 locked");
  // Root may write anywhere until it gives up that power.
  const char *ordinary = geteuid() == 0 ? "setpriv --bounding-set=-dac_override" : "";
  assert_fails_cleanly(printed("%s warpc wave.warp -o locked/a.vert", ordinary), 2,
                       "locked/a.vert");
}

// strace sends the signal as warpc enters the system call, so nothing is left to timing.
static void a_kill_in_mid_write_leaves_the_old_file(void **state) {
  (void)state;
  for (const char **call = split_at("write /^rename", " "); *call; call++) {
    const char *strace = printed("strace -o /dev/null -e inject=%s:error=EIO:signal=KILL", *call);
    assert_status(typed(printed("%s warpc wave.warp -o old.vert; exit $?", strace)), 128 + SIGKILL);
    assert_string_equal(file_text("old.vert"), OLD_TEXT);
  }
  assert_string_equal(succeeds("warpc wave.warp -o old.vert && cat old.vert"),
                      succeeds("warpc wave.warp"));
}

static void runs_at_once_leave_one_whole_file(void **state) {
  (void)state;
  put_file("long.warp", LONG_WARP);
  succeeds("warpc long.warp --no-validate -o long.vert && warpc wave.warp -o wave.vert");
  const char *before = project_listing();
  succeeds("set -e; for round in 1 2 3 4 5; do\n"
           "  warpc long.warp --no-validate -o old.vert & first=$!\n"
           "  warpc long.warp --no-validate -o old.vert & second=$!\n"
           "  warpc wave.warp -o old.vert; wait $first; wait $second\n"
           "  cmp -s old.vert long.vert || cmp old.vert wave.vert\n"
           "done");
  assert_string_equal(project_listing(), before);
}

static void a_reader_keeps_the_whole_old_file(void **state) {
  (void)state;
  assert_string_equal(succeeds("{ warpc wave.warp -o old.vert; cat; } <old.vert"), OLD_TEXT);
}

static void links_are_followed(void **state) {
  (void)state;
  const char *shader = succeeds("warpc wave.warp");
  succeeds(
      "mkdir links && ln -s ../old.vert links/a && ln -s a links/b && ln -s ../new.vert links/c");
  succeeds("warpc wave.warp -o links/b && warpc wave.warp -o links/c");
  succeeds("test -L links/a && test -L links/b && test -L links/c");
  assert_string_equal(file_text("old.vert"), shader);
  assert_string_equal(file_text("new.vert"), shader);
  fails("ln -s loop loop && warpc wave.warp -o loop", 2, "loop");
}

static void devices_and_pipes_are_written_in_place(void **state) {
  (void)state;
  const char *shader = succeeds("warpc wave.warp");
  assert_string_equal(
      succeeds("mkfifo pipe; warpc wave.warp -o pipe & cat pipe; wait $! && test -p pipe"), shader);
  succeeds("warpc wave.warp -o /dev/null --reflect /dev/null && test -c /dev/null");
  assert_string_equal(succeeds("warpc wave.warp -o /dev/stdout | cat"), shader);
  assert_string_equal(succeeds("warpc wave.warp -o /dev/stdout"), shader);
}

static void permissions_follow_the_umask_or_the_old_file(void **state) {
  (void)state;
  assert_string_equal(succeeds("umask 027; warpc wave.warp -o a.vert; stat -c %a a.vert"), "640\n");
  assert_string_equal(
      succeeds("chmod 604 a.vert; warpc unused.warp -w -o a.vert; stat -c %a a.vert"), "604\n");
}

static void writing_over_an_input_is_refused(void **state) {
  (void)state;
  put_file("main.warp", "#include \"wave.warp\"\n");
  succeeds("ln -s wave.warp soft && ln wave.warp hard && warpc --print-template >own.vert");
  const char *ways = "-o wave.warp,-o ./wave.warp,-o soft,-o hard,--reflect wave.warp,"
                     "--fragment wave.warp,-o a.vert -MD -MF wave.warp";
  for (const char **flags = split_at(ways, ","); *flags; flags++)
    assert_fails_cleanly(printed("warpc wave.warp %s", *flags), 2, "input");
  assert_fails_cleanly("warpc main.warp -o wave.warp", 2, "input");
  assert_fails_cleanly("warpc wave.warp --template own.vert -o own.vert", 2, "input");
}

static void two_outputs_may_not_share_a_file(void **state) {
  (void)state;
  assert_fails_cleanly("warpc wave.warp -o old.vert --fragment ./old.vert", 2, "old.vert");
  assert_fails_cleanly("warpc wave.warp -o new.vert --reflect new.vert", 2, "new.vert");
}

static void awkward_names_stay_text(void **state) {
  (void)state;
  const char *name = "*/ \"it's\" `${x}` <b>\n#error {{warp}}\\.warp";
  put_file(name, WAVE);
  for (const char **target = split_at(TARGET_NAMES, " "); *target; target++) {
    Outcome outcome =
        WARPC_IN(project_path("."), name, "-g", "-t", *target, "--reflect", "out.json");
    assert_status(outcome, 0);
    for (const char **part = split_at("\"it's\",`${x}`,<b>\n,\n#error", ","); *part; part++)
      assert_lacks(outcome.output, *part);
    succeeds("jq -e .name out.json");
  }
  assert_status(WARPC_IN(project_path("."), "wave.warp", "-o", printed("%s.vert", name)), 0);
  assert_string_equal(file_text(printed("%s.vert", name)), succeeds("warpc wave.warp"));
  succeeds(printed("warpc wave.warp -o %0250d.vert", 0));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(a_mistake_writes_none_of_the_outputs, start_project),
      cmocka_unit_test_setup(one_unwritable_output_stops_the_others, start_project),
      cmocka_unit_test_setup(a_full_disk_is_an_error, start_project),
      cmocka_unit_test_setup(a_write_cut_short_leaves_the_old_file, start_project),
      cmocka_unit_test_setup(a_closed_pipe_is_an_error, start_project),
      cmocka_unit_test_setup(an_unwritable_folder_is_an_error, start_project),
      cmocka_unit_test_setup(a_kill_in_mid_write_leaves_the_old_file, start_project),
      cmocka_unit_test_setup(runs_at_once_leave_one_whole_file, start_project),
      cmocka_unit_test_setup(a_reader_keeps_the_whole_old_file, start_project),
      cmocka_unit_test_setup(links_are_followed, start_project),
      cmocka_unit_test_setup(devices_and_pipes_are_written_in_place, start_project),
      cmocka_unit_test_setup(permissions_follow_the_umask_or_the_old_file, start_project),
      cmocka_unit_test_setup(writing_over_an_input_is_refused, start_project),
      cmocka_unit_test_setup(two_outputs_may_not_share_a_file, start_project),
      cmocka_unit_test_setup(awkward_names_stay_text, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
