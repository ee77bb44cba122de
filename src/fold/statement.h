// What a valid proof shows. Names and values are the statement's own copies.
// See docs/security.md#what-a-valid-proof-means.
#pragma once

#include "base/memory.h"

// A public column or some public cells.
typedef struct {
    const char *name;
    size_t count;
} statement_public;

typedef struct {
    const char *name;
    const statement_public *publics;
    size_t public_count;
} statement_part;

typedef struct {
    uint32_t part;
    size_t first_value; // its publics' values follow one another from here, in `values`
} statement_step;

typedef struct {
    const char *name;
    const origami_value *start, *end;
    size_t count;
} statement_chain;

// An entry of the index by which report/statement_lookup.c finds names.
typedef struct {
    uint32_t scope; // a part, for its publics; past the parts, for chains
    const char *name;
    size_t number, values_before;
} statement_key;

struct origami_statement {
    arena memory;
    LIST(statement_part) parts; // all of the circuit's, used or not
    uint64_t step_count;
    // False for a proof that has only the digest of its steps' parts and public values.
    bool is_listed;
    bool has_digest; // as every recursive proof does
    origami_value digest;
    // Empty unless it is listed. With one part and no public values it may be empty even then.
    LIST(statement_step) steps;
    LIST(origami_value) values;
    LIST(statement_chain) chains;   // those that some step has
    LIST(const char *) idle_chains; // the names of the others
    LIST(statement_key) keys;
};

// A copy of `name` that the statement owns.
MUST_CHECK origami_status statement_name(origami_statement *statement, const char *name,
                                         const char **owned, origami_error *err);

// Is step `number` listed? Then `step` gets it.
static inline bool statement_step_at(const origami_statement *statement, uint64_t number,
                                     statement_step *step) {
    *step = number < statement->steps.count ? statement->steps.items[number] : (statement_step){0};
    return statement->is_listed && number < statement->step_count;
}
