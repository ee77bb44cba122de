// Running the tree: loops are unrolled, names are spelled and looked up, and the builder is called.
#pragma once

#include "circuit/builder.h"
#include "expr/rotations.h"
#include "ori/row_code.h"
#include "ori/syntax.h"

enum {
    MAX_PASSES = 1 << 24, // of a loop, times those of the loops around it
    MAX_WORK = 1 << 27,   // in nodes evaluated, beyond what a text without loops could need
    MAX_DEPTH = 2500,     // of the tree, with the bodies of the functions that it calls
};

typedef enum {
    SYMBOL_NONE,
    SYMBOL_INTEGER,
    SYMBOL_LIST,
    SYMBOL_COLUMN,
    SYMBOL_CHALLENGE,
    SYMBOL_EXPR,
    SYMBOL_FUNCTION,
    SYMBOL_FAMILY,
} symbol_kind;

typedef struct {
    symbol_kind kind;
    bool local; // to one pass of a loop
    uint32_t at;
    size_t order; // of its declaration
    union {
        term integer;
        integer_list list;
        uint32_t number; // of a column or a challenge
        expr value;
        const statement *function;
        const char *stem;
    };
} symbol;

// A parameter, or the variable of a `for` within a statement. These hide declared names.
typedef struct binding {
    const node *name;
    symbol value;
    const struct binding *outer;
} binding;

typedef struct {
    char text[MAX_NAME + 1];
} spelling;

typedef struct {
    const statement *given;
    const char *name;
    fr *values;
    fr rest; // what its `else` gives, or 0
} fixed_column;

// What lasts as long as one circuit of the file.
typedef struct {
    arena memory;
    const node *name; // or NULL
    const statement *first;
    enum { PART_UNSIZED, PART_SIZING, PART_OPEN } state;
    LIST(uint32_t) symbols;    // that it declared, local ones aside
    LIST(fixed_column) unread; // that wait for their files
    name_table constraints;
    name_table calls; // from a function and its arguments to their expression
    rotation_cache rotations;
} part_run;

typedef struct {
    const source *file;
    arena memory;
    builder out;
    part_run part;

    name_table names;
    LIST(symbol) symbols;
    LIST(uint32_t) locals;
    size_t declarations;
    size_t visible; // in a function's body: the declarations above it. Else SIZE_MAX.

    size_t work, passes;
    unsigned depth, loops;
    statement_kind running;
    row_code *code; // of the fixed column whose formula is being read, or NULL
    row_budget formulas;
    bool doubted_xor;
} run;

#define FAULT(r, n, ...) FAULT_AT((r)->file, (n)->at, __VA_ARGS__)
// Passes on a failure whose message lacks its place.
#define TRY_AT(r, n, call) TRY(located((r)->file, (n)->at, call, err))
// The arguments for a "%.*s" that prints a node's text.
#define TEXT_OF(r, n) (int)(n)->length, (r)->file->text + (n)->at

// ---- scope.c ----

// Is it this word, without braces?
bool is_word(const run *r, const node *name, const char *word);
MUST_CHECK origami_status spell(run *r, const binding *scope, const node *name, spelling *out,
                                origami_error *err);
// Gives SYMBOL_NONE for a name that is not declared.
MUST_CHECK origami_status look_up(run *r, const binding *scope, const node *name, symbol *out,
                                  origami_error *err);
// The fault for a name that is undeclared, or is not `wanted`.
MUST_CHECK origami_status misused(run *r, const binding *scope, const node *name,
                                  const char *wanted, origami_error *err);
MUST_CHECK origami_status declare(run *r, const node *name, const char *text, symbol value,
                                  origami_error *err);
// Forgets all but the first `kept` of the local names.
void forget_locals(run *r, size_t kept);
// Forgets what the current circuit declared.
void forget_part(run *r);

// ---- loops.c ----

typedef struct {
    int64_t first, last, stride;
} integer_range;

// Counts work against the limit.
MUST_CHECK origami_status spend(run *r, const node *n, size_t work, origami_error *err);
// Counts a node, and a level of depth that the caller takes back.
MUST_CHECK origami_status enter(run *r, const node *n, origami_error *err);
MUST_CHECK origami_status evaluate_range(run *r, const binding *scope, const node *n,
                                         integer_range *out, origami_error *err);

typedef origami_status pass_fn(run *r, integer value, void *context, origami_error *err);
// Calls `pass` for each integer of a range or a list.
MUST_CHECK origami_status each_value(run *r, const binding *scope, const node *domain,
                                     pass_fn *pass, void *context, origami_error *err);

typedef origami_status item_fn(run *r, const binding *scope, const node *item, void *context,
                               origami_error *err);
// Calls `take` for each element, with tuples flattened and `for` unrolled.
MUST_CHECK origami_status each_item(run *r, const binding *scope, const node *items, item_fn *take,
                                    void *context, origami_error *err);

// ---- calls.c ----

// What a call refers to: a function, or else the built-in sum or product with its operator.
typedef struct {
    const statement *function;
    size_t order;
    token_kind op;
} callee;

MUST_CHECK origami_status find_callee(run *r, const binding *scope, const node *call, callee *out,
                                      origami_error *err);
// Gives an integer for a `const` function, and an expression for a `let` one.
MUST_CHECK origami_status call_function(run *r, const binding *scope, const node *call, callee f,
                                        symbol *out, origami_error *err);

// ---- integers.c ----

MUST_CHECK origami_status evaluate_term(run *r, const binding *scope, const node *n, term *out,
                                        origami_error *err);
// One that does not depend on `row`.
MUST_CHECK origami_status evaluate_integer(run *r, const binding *scope, const node *n,
                                           integer *out, origami_error *err);
// One whose size is below 2^62.
MUST_CHECK origami_status evaluate_small(run *r, const binding *scope, const node *n, int64_t *out,
                                         origami_error *err);
// A list in brackets or by its name. For anything else, SYMBOL_NONE.
MUST_CHECK origami_status evaluate_list(run *r, const binding *scope, const node *n, arena *owner,
                                        symbol *out, origami_error *err);

// ---- polynomials.c ----

MUST_CHECK origami_status evaluate_expr(run *r, const binding *scope, const node *n, expr *out,
                                        origami_error *err);

// ---- Statements: ori.c, columns.c, tables.c and constraints.c ----

// Starts the current circuit in the builder, if that is still to do.
MUST_CHECK origami_status open_part(run *r, size_t at, origami_error *err);
// Gives a failure of the builder the place that the builder names.
MUST_CHECK origami_status built(run *r, origami_status status, origami_error *err);

// Fills the rows after the `count` that a list or a file gave.
MUST_CHECK origami_status fill_rest(run *r, const fixed_column *c, size_t count,
                                    origami_error *err);
// Fills the columns that wait for their files.
MUST_CHECK origami_status fill_from_files(run *r, origami_error *err);

typedef origami_status statement_fn(run *r, const statement *s, origami_error *err);
MUST_CHECK statement_fn run_fixed, run_names, run_computed;
MUST_CHECK statement_fn run_gate, run_tuples, run_cells;
