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
} ori_symbol_kind;

typedef struct {
    ori_symbol_kind kind;
    bool local; // to one pass of a loop
    uint32_t at;
    size_t order; // of its declaration
    union {
        row_term integer;
        integer_list list;
        uint32_t number; // of a column or a challenge
        expr value;
        const syntax_statement *function;
        const char *stem;
    };
} ori_symbol;

// A parameter, or the variable of a `for` within a statement. These hide declared names.
typedef struct ori_binding {
    const syntax_node *name;
    ori_symbol value;
    const struct ori_binding *outer;
} ori_binding;

typedef struct {
    char text[MAX_NAME + 1];
} ori_spelling;

typedef struct {
    const syntax_statement *given;
    const char *name;
    fr *values;
    fr rest; // what its `else` gives, or 0
} ori_fixed_column;

// What lasts as long as one circuit of the file.
typedef struct {
    arena memory;
    const syntax_node *name; // or NULL
    const syntax_statement *first;
    enum { PART_UNSIZED, PART_SIZING, PART_OPEN } state;
    LIST(uint32_t) symbols;        // that it declared, local ones aside
    LIST(ori_fixed_column) unread; // that wait for their files
    name_table constraints;
    name_table calls; // from a function and its arguments to their expression
    rotation_cache rotations;
} ori_part;

typedef struct {
    const source *file;
    arena memory;
    builder out;
    ori_part part;

    name_table names;
    LIST(ori_symbol) symbols;
    LIST(uint32_t) locals;
    size_t declarations;
    size_t visible; // in a function's body: the declarations above it. Else SIZE_MAX.

    size_t work, passes;
    unsigned depth, loops;
    syntax_statement_kind running;
    row_code *code; // of the fixed column whose formula is being read, or NULL
    row_budget formulas;
    bool doubted_xor;
    struct {
        size_t count;
        bool lack_memory; // which `fault` then reports, at the end
        origami_error fault;
    } copies;
} ori_interpreter;

#define FAULT(r, n, ...) FAULT_AT((r)->file, (n)->at, __VA_ARGS__)
// Passes on a failure whose message lacks its place.
#define TRY_AT(r, n, call) TRY(source_locate_error((r)->file, (n)->at, call, err))
// The arguments for a "%.*s" that prints a node's text.
#define TEXT_OF(r, n) (int)(n)->length, (r)->file->text + (n)->at

// ---- scope.c ----

// Is it this word, without braces?
bool ori_is_word(const ori_interpreter *r, const syntax_node *name, const char *word);
MUST_CHECK origami_status ori_spell_name(ori_interpreter *r, const ori_binding *scope,
                                         const syntax_node *name, ori_spelling *out,
                                         origami_error *err);
// Gives SYMBOL_NONE for a name that is not declared.
MUST_CHECK origami_status ori_look_up(ori_interpreter *r, const ori_binding *scope,
                                      const syntax_node *name, ori_symbol *out, origami_error *err);
// The fault for a name that is undeclared, or is not `wanted`.
MUST_CHECK origami_status ori_refuse_misuse(ori_interpreter *r, const ori_binding *scope,
                                            const syntax_node *name, const char *wanted,
                                            origami_error *err);
MUST_CHECK origami_status ori_declare(ori_interpreter *r, const syntax_node *name, const char *text,
                                      ori_symbol value, origami_error *err);
// Forgets all but the first `kept` of the local names.
void ori_forget_locals(ori_interpreter *r, size_t kept);
// Forgets what the current circuit declared.
void ori_forget_part(ori_interpreter *r);

// ---- loops.c ----

typedef struct {
    int64_t first, last, stride;
} integer_range;

// Counts work against the limit.
MUST_CHECK origami_status ori_charge(ori_interpreter *r, const syntax_node *n, size_t work,
                                     origami_error *err);
// Counts a node, and a level of depth that the caller takes back.
MUST_CHECK origami_status ori_enter_scope(ori_interpreter *r, const syntax_node *n,
                                          origami_error *err);
MUST_CHECK origami_status ori_evaluate_range(ori_interpreter *r, const ori_binding *scope,
                                             const syntax_node *n, integer_range *out,
                                             origami_error *err);

typedef origami_status ori_pass_fn(ori_interpreter *r, integer value, void *context,
                                   origami_error *err);
// Calls `pass` for each integer of a range or a list.
MUST_CHECK origami_status ori_each_value(ori_interpreter *r, const ori_binding *scope,
                                         const syntax_node *domain, ori_pass_fn *pass,
                                         void *context, origami_error *err);

typedef origami_status ori_item_fn(ori_interpreter *r, const ori_binding *scope,
                                   const syntax_node *item, void *context, origami_error *err);
// Calls `take` for each element, with tuples flattened and `for` unrolled.
MUST_CHECK origami_status ori_each_item(ori_interpreter *r, const ori_binding *scope,
                                        const syntax_node *items, ori_item_fn *take, void *context,
                                        origami_error *err);

// ---- calls.c ----

// What a call refers to: a function, or else the built-in sum or product with its operator.
typedef struct {
    const syntax_statement *function;
    size_t order;
    token_kind op;
} ori_callee;

MUST_CHECK origami_status ori_find_callee(ori_interpreter *r, const ori_binding *scope,
                                          const syntax_node *call, ori_callee *out,
                                          origami_error *err);
// Gives an integer for a `const` function, and an expression for a `let` one.
MUST_CHECK origami_status ori_call_function(ori_interpreter *r, const ori_binding *scope,
                                            const syntax_node *call, ori_callee f, ori_symbol *out,
                                            origami_error *err);

// ---- integers.c ----

MUST_CHECK origami_status ori_evaluate_term(ori_interpreter *r, const ori_binding *scope,
                                            const syntax_node *n, row_term *out,
                                            origami_error *err);
// One that does not depend on `row`.
MUST_CHECK origami_status ori_evaluate_integer(ori_interpreter *r, const ori_binding *scope,
                                               const syntax_node *n, integer *out,
                                               origami_error *err);
// One whose size is below 2^62.
MUST_CHECK origami_status ori_evaluate_small(ori_interpreter *r, const ori_binding *scope,
                                             const syntax_node *n, int64_t *out,
                                             origami_error *err);
// A list in brackets or by its name. For anything else, SYMBOL_NONE.
MUST_CHECK origami_status ori_evaluate_list(ori_interpreter *r, const ori_binding *scope,
                                            const syntax_node *n, arena *owner, ori_symbol *out,
                                            origami_error *err);

// ---- polynomials.c ----

MUST_CHECK origami_status ori_evaluate_expr(ori_interpreter *r, const ori_binding *scope,
                                            const syntax_node *n, expr *out, origami_error *err);

// ---- Statements: ori.c, columns.c, tables.c and constraints.c ----

// Starts the current circuit in the builder, if that is still to do.
MUST_CHECK origami_status ori_open_part(ori_interpreter *r, size_t at, origami_error *err);
// Gives a failure of the builder the place that the builder names.
MUST_CHECK origami_status ori_locate_error(ori_interpreter *r, origami_status status,
                                           origami_error *err);

// Fills the rows after the `count` that a list or a file gave.
MUST_CHECK origami_status ori_fill_rest(ori_interpreter *r, const ori_fixed_column *c, size_t count,
                                        origami_error *err);
// Fills the columns that wait for their files.
MUST_CHECK origami_status ori_fill_from_files(ori_interpreter *r, origami_error *err);

typedef origami_status ori_statement_fn(ori_interpreter *r, const syntax_statement *s,
                                        origami_error *err);
MUST_CHECK ori_statement_fn run_fixed, run_names, run_computed;
MUST_CHECK ori_statement_fn run_gate, run_tuples, run_cells;
