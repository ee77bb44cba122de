#include "evm/circuit.h"

#include <string.h>

#include "base/progress.h"
#include "circuit/builder.h"
#include "evm/shape.h"
#include "final/succinct.h"

// Changes with the wrapping circuit's program, and with all that is hashed.
enum { EVM_VERSION = 1 };

// A lower bound, by which to refuse a circuit before its program takes too much memory.
enum { ROWS_FOR_A_CHAIN_VALUE = 1000 };

// Equal constants share their rows, and stand-ins may be equal where the true ones are not.
enum { SPARE_ROWS = 256 };

// What a prover holds at once, in columns.
enum { WRAPPER_IN_COLUMNS = 90, MATRICES_IN_COLUMNS = 32 };

static origami_status record(const wrapper_program *w, arena *owner, machine **m,
                             origami_error *err) {
    point_var pair[2];
    TRY(machine_new(NULL, owner, m, err));
    TRY(wrapper_run(*m, w, pair, err));
    return machine_status(*m, err);
}

// Gives the key distinct points, which cost the program as much as any do.
static origami_status stand_in(const relation *rel, uint64_t *used, arena *owner,
                               proof_part_key *key, origami_error *err) {
    static const commit_key WITHOUT_BASES = {.scheme.kind = COMMIT_KZG};
    size_t count = succinct_preprocessed_count(rel);
    g1_affine *points;
    NEW(owner, points, count);
    g1_hash_many("origami stand-in", *used, points, count);
    *used += count;
    *key = (proof_part_key){&WITHOUT_BASES, points};
    return ORIGAMI_OK;
}

static origami_status measure(const relation_set *user, recursion_size recursion, evm_size *size,
                              origami_error *err) {
    SCRATCH(scratch);
    relation_set own;
    recursion_setup setup;
    wrapper_program w;
    uint64_t used = 0;
    TRY(evm_shape_new(recursion.rows, 1, &scratch, &own, err));
    TRY(recursion_setup_init(&setup, user, &own, ORIGAMI_LOOKUP_LOGUP,
                             &(commit_scheme){.kind = COMMIT_PEDERSEN}, &scratch, err));
    TRY(wrapper_program_init(&w, &setup, &scratch, err));
    for (size_t i = 0; i <= setup.parts; i++) {
        TRY(stand_in(setup.forms[i].layout->rel, &used, &scratch, &w.keys[i], err));
        size->most_rows = max_size(size->most_rows, setup.forms[i].layout->rel->rows);
    }
    for (matrix_circuit *c = w.matrices; c < w.matrices + w.matrix_count; c++) {
        TRY(stand_in(&c->rel, &used, &scratch, &c->key, err));
        size->most_rows = max_size(size->most_rows, c->rel.rows);
    }
    machine *m;
    TRY(record(&w, &scratch, &m, err));
    machine_height height = machine_height_of(m);
    height.scalars += SPARE_ROWS;
    size->rows = machine_rows_for(height);
    size->most_rows = max_size(size->most_rows, size->rows);
    return ORIGAMI_OK;
}

origami_status evm_size_for(const relation_set *user, recursion_size recursion, evm_size *size,
                            origami_error *err) {
    *size = (evm_size){.rows = user->longest_link * ROWS_FOR_A_CHAIN_VALUE};
    TRY(size->rows > WRAPPER_MOST_ROWS ? ORIGAMI_OK : measure(user, recursion, size, err));
    if (size->rows > WRAPPER_MOST_ROWS) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the circuit is too wide for the EVM: the wrapping circuit is past its limit "
                    "of 2^23 rows. That holds about 5,000 columns and values of the longest chain");
    }
    return ORIGAMI_OK;
}

static origami_status commit_to(const relation *rel, evm_bases bases, arena *owner,
                                proof_part_key *key, origami_error *err) {
    g1_affine *preprocessed;
    TRY(bases.get(bases.from, rel->rows, &key->key, err));
    TRY(succinct_preprocess(rel, key->key, owner, &preprocessed, err));
    key->preprocessed = preprocessed;
    return ORIGAMI_OK;
}

static origami_status require_columns(size_t count, size_t rows, const char *what,
                                      origami_error *err) {
    return memory_require((double)count * (double)rows * sizeof(fr), what, err);
}

origami_status evm_circuit_init(evm_circuit *c, const recursion_setup *setup, evm_bases bases,
                                origami_error *err) {
    wrapper_program *w = &c->program;
    TRY(wrapper_program_init(w, setup, &c->memory, err));
    for (matrix_circuit *one = w->matrices; one < w->matrices + w->matrix_count; one++) {
        TRY(require_columns(MATRICES_IN_COLUMNS, one->rel.rows, "proving the matrices", err));
        TRY(matrix_circuit_fill(one, &c->memory, err));
        TRY(commit_to(&one->rel, bases, &c->memory, &one->key, err));
    }
    for (size_t i = 0; i <= setup->parts; i++) {
        TRY(commit_to(setup->forms[i].layout->rel, bases, &c->memory, &w->keys[i], err));
    }
    return ORIGAMI_OK;
}

origami_status evm_circuit_lay_out(evm_circuit *c, size_t rows, evm_bases bases,
                                   origami_error *err) {
    SCRATCH(scratch);
    machine *m;
    TRY(require_columns(WRAPPER_IN_COLUMNS, rows, "the wrapping circuit", err));
    TRY(bases.get(bases.from, rows, &c->key, err));
    progress_report("Laying out the wrapping circuit", 0, 0);
    TRY(record(&c->program, &scratch, &m, err));
    TRY(machine_circuit_new(m, rows, &c->rows, err));
    TRY(lower_circuit(c->rows.circuit, ORIGAMI_LOOKUP_LOGUP, &c->memory, &c->relations, err));
    TRY(lower_finish(c->rows.circuit, &c->memory, &c->relations, err));

    transcript t;
    transcript_start(&t, NULL, "evm context");
    transcript_bind_u64(&t, "version", EVM_VERSION);
    transcript_bind_digest(&t, "recursive context", c->program.setup->user.context);
    transcript_bind_digest(&t, "wrapping circuit", c->relations.set.digest);
    c->context = transcript_digest(&t);
    return ORIGAMI_OK;
}

origami_status evm_key_of(const evm_circuit *c, evm_key *key, origami_error *err) {
    SCRATCH(scratch);
    const relation *rel = c->relations.set.parts;
    const protocol *user = &c->program.setup->user;
    g1_affine *preprocessed;
    if (succinct_preprocessed_count(rel) != EVM_PREPROCESSED) {
        return FAIL(err, ORIGAMI_INVALID, "the wrapping circuit is not of the contract's shape");
    }
    TRY(succinct_preprocess(rel, c->key, &scratch, &preprocessed, err));
    *key = (evm_key){c->key->scheme, user->lookup, user->context,
                     c->context,     rel->rows,    .user = user->set};
    memcpy(key->preprocessed, preprocessed, sizeof key->preprocessed);
    return ORIGAMI_OK;
}

void evm_circuit_release(evm_circuit *c) {
    circuit_free(c->rows.circuit);
    arena_free(&c->memory);
    *c = (evm_circuit){0};
}
