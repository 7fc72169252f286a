// What lowering's files share.
#pragma once
#include "check/scalarise.h"
#include "ir/schedule.h"
#include "lower/lower.h"

// The parts of a Value are temporary here: they last until the end of the statement.

// There is no recursion, so each variable has one of these, which each declaration reuses.
typedef struct {
  NodeId *values;
  uint16_t *depths; // how many of the open journals need no record of a change to each value
  Label labels[4];
} Storage;

// An index into a uniform array, which the shader can look up itself.
typedef struct {
  NodeId index;
  int32_t stride; // in scalars of the variable
} Lookup;

// A part of a variable or of a temporary. An index known only at run time makes it one of
// several, each under a condition.
typedef struct {
  const Type *type;
  const Variable *variable;
  NodeId *values;
  int count;
  NodeId *conditions, *offsets;
  uint8_t swizzle[4];
  bool is_swizzled;
  const Lookup *lookups; // the offsets are those of the first element of each
  int lookup_count;
} Place;

typedef struct {
  Value value;
  Place place;
} Argument;

typedef struct {
  NodeId *value;
  uint16_t *depth;
  NodeId original, pending;
} Change;

// What has changed since a branch or a frame began. A frame is what `return`, `break` or
// `continue` leaves.
typedef struct {
  LIST(Change) changes;
  NodeId condition; // a branch's: that of the arm in hand
  NodeId exited;    // a frame's: whether a jump has left it, with the values in `pending`
  // A kept loop's frame: that no jump has left it before anything changed, and up to which node
  // such a jump is cheap enough to join the loop's condition.
  NodeId goes_on, early_until;
  int early_regions; // how many there were at its start
  bool was_dead;     // a branch's: whether its first arm ended in a jump
} Journal;

typedef struct {
  int on_return, on_break, on_continue; // indexes of journals
  Storage *result;
  int result_size;
  const Statement *open_ended_loop; // the innermost whose end is not yet known
  bool is_ended_at_run_time;
  const Expression *call; // the innermost in the user's text
  bool is_in_library;
  int library_journals; // how many journals were open when the library was entered

  bool may_keep, may_make_tables;
  bool is_repeated;           // the code in hand, by unrolling or inlining
  int region, region_journal; // the innermost kept loop or function, and its first journal
  NodeId is_reached;          // that region, if it does not know by itself
  int kept_loop;              // the frame of the innermost in this function, or 0
  Storage *returned;          // that loop's flag
} Frames;

// The limit that an attempt has met.
typedef struct {
  Location location;
  int limit;
  const char *unit; // null for a loop that cannot end
  const Statement *loop;
  bool is_ended_at_run_time;
} Overrun;

typedef struct {
  Location location;
  const Variable *variable;
  NodeId value;
} Assignment;

// A value that was stored in `position`.
typedef struct {
  Location location;
  NodeId value;
} Move;

// See offset.c.
typedef struct {
  bool is_variable;  // of the warp's own, and not its result
  Location added_at; // where it is added to `position` though it is the result; or nowhere
} OffsetUse;

struct Lowerer {
  Context *context;
  Arena *arena;
  Graph *graph;
  const Checked *checked;
  LowerOptions options;
  bool is_for_small_warp; // this attempt flattens, and gives up as soon as the warp proves large
  jmp_buf give_up;
  Overrun overrun;
  Storage **storages; // by the id of a variable, or of a function for its result
  NodeId *scratch;
  int scratch_used, stored_scalars, nesting, call_depth;
  int64_t work;
  Location at; // the user's statement in hand
  LIST(Journal) journals;
  int journals_made, room_for_changes;
  bool is_dead; // every path to here has jumped away
  Frames frames;
  LIST(Argument) arguments; // of the calls in progress
  LIST(Assignment) assignments;

  // See offset.c.
  OffsetUse *offset_use; // which the probe sets
  bool is_probe;
  int tracer_count;
  LIST(Move) moves;

  // See keep.h.
  Table effects, variants, tables;
  int *call_counts;          // by the id of a function: in how many places it is called
  LIST(double) flat_sizes;   // by region
  NodeList wanted_constants; // values that would give other results if they were constants
  int unbounded_loops;       // how many have been kept or called
  bool has_tried_keeping;
};

// A loop of more turns than this is long.
enum { FEW_TURNS = 16 };

// lower.c
void run_top_level(Lowerer *lowerer);
// Makes their present values results of the graph.
void add_varyings(Lowerer *lowerer);

// limits.c
void spend(Lowerer *lowerer, int steps);
void enter_nested(Lowerer *lowerer);
static inline void leave_nested(Lowerer *lowerer) { lowerer->nesting--; }
// `first` is the first node that the loop made.
void check_loop_length(Lowerer *lowerer, const Statement *loop, int iterations, NodeId first);
// These end the attempt.
_Noreturn void refuse_long_loop(Lowerer *lowerer, const Statement *loop, bool is_ended_at_run_time);
_Noreturn void refuse_stuck_loop(Lowerer *lowerer, const Statement *loop);
_Noreturn void refuse_work(Lowerer *lowerer, Location location);
_Noreturn void report_overrun(Context *context, Overrun overrun, LowerOptions options);
NodeId *new_parts(Lowerer *lowerer, int count);
Storage *new_storage(Lowerer *lowerer, const char *name, const Type *type);
static inline Value new_value(Lowerer *lowerer, const Type *type) {
  return (Value){type, new_parts(lowerer, type->size)};
}
static inline Value value_of_node(Lowerer *lowerer, const Type *type, NodeId node) {
  Value value = new_value(lowerer, type);
  value.parts[0] = node;
  return value;
}

// journal.c
void write_value(Lowerer *lowerer, Storage *storage, int index, NodeId value);
void open_branch(Lowerer *lowerer, NodeId condition);
void switch_arms(Lowerer *lowerer);
void close_branch(Lowerer *lowerer);
int open_frame(Lowerer *lowerer);
void jump_out_of(Lowerer *lowerer, int frame);
void close_frame(Lowerer *lowerer);
// Whether the jumps out of it cover every path between them, though none did so alone.
bool has_surely_left(const Lowerer *lowerer, int frame);
// Closes it, and puts the variables back as they were when it was opened.
void undo_frame(Lowerer *lowerer);
// Makes the frame just opened that of a kept loop: see `goes_on`.
void take_early_exits(Lowerer *lowerer);
// The condition on which code here runs, in a kept loop or function that does. A call can be moved
// out of a loop, so it needs that loop's own condition too.
NodeId path_in_region(Lowerer *lowerer, bool is_for_call);
// Whether it rests on a run-time condition, in the journals from this one on, that code here runs.
bool is_conditional(const Lowerer *lowerer, int first_journal);

// place.c
Value zero_value(Lowerer *lowerer, const Type *type);
void label_part(Lowerer *lowerer, Storage *storage, int index, NodeId value);
// Starts the life of a variable or of a function's result.
void begin_storage(Lowerer *lowerer, Storage *storage, Value value);
void declare(Lowerer *lowerer, const Variable *variable, Value value);
Place place_of_variable(Lowerer *lowerer, const Variable *variable);
Place locate(Lowerer *lowerer, const Expression *expression, bool is_for_writing);
Value load(Lowerer *lowerer, Place place);
void store(Lowerer *lowerer, Place place, Value value);

// inputs.c
Value first_value(Lowerer *lowerer, const Variable *variable);

// uniforms.c
Value gather_leaves(Lowerer *lowerer, const Variable *uniform);
bool is_uniform_array(Lowerer *lowerer, const Place *place);
void add_lookup(Lowerer *lowerer, Place *place, NodeId index);
// One of the place's values, moved by its lookups.
NodeId look_up(Lowerer *lowerer, const Place *place, const NodeId *scalar);
// Gives each leaf a name that is one word, and no other's: `sea_height` for `sea.height`.
void name_leaves(Lowerer *lowerer, Module *module);

// tables.c
bool is_constant_table(Lowerer *lowerer, const Place *place);
// The index must be within the array.
Value read_constant_table(Lowerer *lowerer, const Place *place, NodeId index);

// kept_loop.c, kept_call.c
// These give false if it is to be unrolled or inlined.
bool keep_loop(Lowerer *lowerer, const Statement *loop, int *bound);
bool keep_call(Lowerer *lowerer, const Expression *call, int first_argument, Value *result);
bool is_repeated_call(const Lowerer *lowerer, const Function *function);
static inline void want_constant(Lowerer *lowerer, NodeId value) {
  if (lowerer->frames.region && !is_constant(lowerer->graph, value))
    PUSH(lowerer->arena, lowerer->wanted_constants, value);
}

// evaluate.c, execute.c
Value evaluate(Lowerer *lowerer, const Expression *expression);
Value call_function(Lowerer *lowerer, const Function *function, const Expression *call);
// Its parameters must be declared. The result is zero where the function ends without one.
Value run_body(Lowerer *lowerer, const Function *function, const Expression *call);
// Says where the nodes that follow come from.
void move_to(Lowerer *lowerer, Location location);
void execute(Lowerer *lowerer, const Statement *statement);
// `if (!condition) break;`
void test_loop(Lowerer *lowerer, const Statement *loop);
// The body, and then the step.
void run_iteration(Lowerer *lowerer, const Statement *loop);
void leave_function(Lowerer *lowerer);

// arithmetic.c
Value to_float(Lowerer *lowerer, Value value);
// Makes the conversion that the checker has marked on the expression, if any.
Value convert_implicitly(Lowerer *lowerer, const Expression *expression, Value value);
Value operate(Lowerer *lowerer, const Expression *op, Value left, Value right);
Value construct(Lowerer *lowerer, const Expression *call);
Value call_builtin(Lowerer *lowerer, const Expression *call);
// Reports a constant that was not finite, if the expression has just folded to one.
void check_folding(Lowerer *lowerer, const Expression *expression, const Expression *divisor);

// constants.c
void check_constants(Lowerer *lowerer, const Statement *statement);

// offset.c
// Gives what to store in that part of the variable.
NodeId trace_store(Lowerer *lowerer, const Variable *variable, int axis, NodeId value);
OffsetUse read_probe(Lowerer *lowerer);
void refuse_double_move(Context *context, Location location);

// warnings.c
// Adds to a warning about a function's body where that function was called.
void note_call(Lowerer *lowerer);
void note_assignment(Lowerer *lowerer, Location location, const Variable *variable, Value value);
void warn_of_lost_assignments(Lowerer *lowerer);
