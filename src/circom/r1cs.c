#include "circom/r1cs.h"

#include <string.h>

#include "circom/sym.h"
#include "circuit/builder.h"
#include "io/number.h"
#include "io/prime.h"
#include "io/sections.h"

enum { HEADER = 1, CONSTRAINTS, LABELS, CUSTOM_GATES, CUSTOM_GATE_USES };
enum { SIDES = 3, TERM_BYTES = sizeof(uint32_t) + FR_BYTES };

// Wire 0 is the constant 1. The outputs follow it, then the public inputs, then all the rest.
typedef struct __attribute__((packed)) {
    uint32_t wires, outputs, inputs;
    uint32_t private_inputs; // counts those that the optimiser removed, so it may exceed the wires
    uint64_t labels;
    uint32_t constraints;
} r1cs_header;

// One of the matrices A, B and C, as it is filled.
typedef struct {
    uint32_t *starts, *wires;
    uint32_t *places; // of the terms' coefficients
} matrix_reader;

// The coefficients of all three, as plain integers. A slot remembers only the latest that hashes to
// it, so one may be listed twice, and no file can make the search slow.
enum { COEFFICIENT_SLOTS = 1 << 16 };
typedef struct {
    arena *owner;
    LIST(fr) values;
    uint32_t *latest;
} coefficient_list;

bool r1cs_has_magic(const uint8_t *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "r1cs", 4) == 0;
}

static origami_status read_header(const sections *file, r1cs_header *header, origami_error *err) {
    reader in;
    uint32_t prime_size;
    const uint8_t *prime;
    TRY(sections_reader(file, HEADER, "header", &in, err));
    TRY(read_u32(&in, &prime_size, err));
    TRY(read_view(&in, prime_size, &prime, err));
    if (prime_check(prime, prime_size, err) != ORIGAMI_OK) {
        error_prefix(err, "%s: ", in.name);
        return ORIGAMI_INVALID;
    }
    TRY(read_bytes(&in, header, sizeof *header, err));
    if ((uint64_t)header->outputs + header->inputs >= header->wires) {
        return READ_FAULT(&in, err,
                          "%u wires cannot hold the constant, %u outputs and %u public inputs",
                          header->wires, header->outputs, header->inputs);
    }
    if (header->wires - 1 > MAX_ROWS || header->constraints > MAX_ROWS) {
        return READ_FAULT(&in, err, "it has %u signals and %u constraints; the limit on each is %d",
                          header->wires - 1, header->constraints, MAX_ROWS);
    }
    return read_end(&in, err);
}

// What a custom gate enforces is in no constraint, so a proof would leave it out.
static origami_status refuse_custom_gates(const sections *file, origami_error *err) {
    if (file->of_type[CUSTOM_GATE_USES].size == 0) {
        return ORIGAMI_OK;
    }
    reader in;
    uint32_t uses;
    TRY(sections_reader(file, CUSTOM_GATE_USES, "uses of custom gates", &in, err));
    TRY(read_u32(&in, &uses, err));
    if (uses > 0) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: it uses custom gates, whose constraints a .r1cs file does not hold: "
                    "replace circom's custom templates by plain ones, or write them as .ori gates",
                    in.name);
    }
    return read_end(&in, err);
}

// Checks the section's shape, and finds where each row's terms will start.
static origami_status count_terms(reader in, size_t constraints, matrix_reader sides[SIDES],
                                  origami_error *err) {
    for (size_t row = 0; row < constraints; row++) {
        for (matrix_reader *s = sides; s < sides + SIDES; s++) {
            uint32_t terms;
            TRY(read_count(&in, TERM_BYTES, &terms, err));
            if (__builtin_add_overflow(s->starts[row], terms, &s->starts[row + 1])) {
                return READ_FAULT(&in, err, "a matrix has 2^32 terms or more");
            }
            in.at += (size_t)terms * TERM_BYTES;
        }
    }
    return read_end(&in, err);
}

static origami_status place_coefficient(coefficient_list *list, fr value, uint32_t *place,
                                        origami_error *err) {
    uint64_t hash = hash_word(value.limb[0], value.limb[1] + value.limb[2] + value.limb[3]);
    uint32_t *slot = &list->latest[hash % COEFFICIENT_SLOTS];
    if (list->values.count == 0 || !fr_equal(list->values.items[*slot], value)) {
        if (list->values.count == UINT32_MAX) {
            return FAIL(err, ORIGAMI_INVALID, "the circuit has 2^32 coefficients or more");
        }
        PUSH(list->owner, list->values, value);
        *slot = (uint32_t)list->values.count - 1;
    }
    *place = *slot;
    return ORIGAMI_OK;
}

static origami_status copy_terms(reader in, const r1cs_header *header, matrix_reader sides[SIDES],
                                 coefficient_list *coefficients, origami_error *err) {
    for (size_t row = 0; row < header->constraints; row++) {
        for (matrix_reader *s = sides; s < sides + SIDES; s++) {
            in.at += sizeof(uint32_t);
            for (size_t term = s->starts[row]; term < s->starts[row + 1]; term++) {
                fr coefficient;
                memcpy(&s->wires[term], in.data + in.at, sizeof(uint32_t));
                memcpy(&coefficient, in.data + in.at + sizeof(uint32_t), FR_BYTES);
                if (s->wires[term] >= header->wires) {
                    return READ_FAULT(&in, err, "constraint %zu reads wire %u, and there are %u",
                                      row, s->wires[term], header->wires);
                }
                if (!u256_less(fr_limbs(coefficient), FR_MODULUS.p)) {
                    return READ_FAULT(&in, err,
                                      "a coefficient of constraint %zu reaches the modulus", row);
                }
                TRY(place_coefficient(coefficients, coefficient, &s->places[term], err));
                in.at += TERM_BYTES;
            }
        }
    }
    return ORIGAMI_OK;
}

// A gate needs a row, so a circuit without constraints gets the constraint 0 * 0 = 0.
static size_t constraint_rows(const r1cs_header *header) {
    return max_size(header->constraints, 1);
}

static origami_status read_matrices(const sections *file, const r1cs_header *header, arena *owner,
                                    matrix matrices[SIDES], origami_error *err) {
    reader in = reader_of("", 0, file->source.name);
    if (header->constraints > 0 || file->of_type[CONSTRAINTS].size > 0) {
        TRY(sections_reader(file, CONSTRAINTS, "constraints", &in, err));
    }
    if (header->constraints > reader_left(&in) / (SIDES * sizeof(uint32_t))) {
        return READ_FAULT(&in, err, "the section is too short for %u constraints",
                          header->constraints);
    }
    size_t rows = constraint_rows(header);
    matrix_reader sides[SIDES];
    for (matrix_reader *s = sides; s < sides + SIDES; s++) {
        NEW(owner, s->starts, rows + 1);
    }
    TRY(count_terms(in, header->constraints, sides, err));
    for (matrix_reader *s = sides; s < sides + SIDES; s++) {
        NEW_RAW(owner, s->wires, s->starts[rows]);
        NEW_RAW(owner, s->places, s->starts[rows]);
    }
    SCRATCH(scratch);
    coefficient_list coefficients = {.owner = owner};
    NEW(&scratch, coefficients.latest, COEFFICIENT_SLOTS);
    TRY(copy_terms(in, header, sides, &coefficients, err));
    number_from_integers(coefficients.values.items, coefficients.values.count);
    for (size_t i = 0; i < SIDES; i++) {
        const matrix_reader *s = &sides[i];
        matrices[i] = (matrix){
            rows, header->wires, s->starts, s->wires, coefficients.values.items, s->places};
    }
    return ORIGAMI_OK;
}

static origami_status add_constraints(builder *b, const matrix matrices[SIDES],
                                      origami_column wires, origami_error *err) {
    static const char *const names[SIDES] = {"A", "B", "C"};
    expr maps[SIDES];
    for (size_t i = 0; i < SIDES; i++) {
        origami_column number;
        TRY(builder_map(b, names[i], matrices[i], wires, &number, err));
        maps[i] = builder_read(b, number, 0);
    }
    origami_rows rows = {0, (uint32_t)matrices[0].rows - 1, 1};
    expr product = expr_mul(builder_graph(b), maps[0], maps[1]);
    return builder_gate(b, (gate){"r1cs", {&rows, 1}, product, maps[2]}, err);
}

static origami_status add_names(builder *b, const sections *file, const r1cs_header *header,
                                const warnings *warn, origami_error *err) {
    section table = file->of_type[LABELS];
    const uint8_t *labels =
        table.size == header->wires * sizeof(uint64_t) ? file->source.data + table.start : NULL;
    const char *const *names;
    TRY(sym_read_beside(file->source.name, header->wires, labels, warn, builder_memory(b), &names,
                        err));
    if (names) {
        builder_signal_names(b, names);
    }
    return ORIGAMI_OK;
}

origami_status r1cs_load(const reader *file, const r1cs_chaining *chaining, const warnings *warn,
                         origami_circuit **circuit, origami_error *err) {
    *circuit = NULL;
    byte_source source = byte_source_of(file);
    sections index;
    r1cs_header header;
    TRY(sections_index(&source, "r1cs", 1, &index, err));
    TRY(read_header(&index, &header, err));
    TRY(refuse_custom_gates(&index, err));

    size_t rows = 1;
    while (rows < header.wires - 1 || rows < header.constraints) {
        rows *= 2;
    }
    SCRATCH_BUILDER(b);
    origami_column wires;
    matrix matrices[SIDES];
    TRY(builder_part(&b, "", rows, ORIGAMI_NONE, err));
    TRY(builder_trace_rows(&b, header.wires - 1, err));
    TRY(builder_column(&b, R1CS_COLUMN, COLUMN_WITNESS, &wires, err));
    TRY(read_matrices(&index, &header, builder_memory(&b), matrices, err));
    TRY(add_constraints(&b, matrices, wires, err));
    TRY(add_names(&b, &index, &header, warn, err));
    r1cs_publics publics = {file->name, header.outputs, header.inputs};
    TRY(r1cs_publics_add(&b, &publics, chaining, err));
    if (header.constraints == 0) {
        warning(warn, "%s: it has no constraints, so every witness holds", file->name);
    } else {
        TRY(r1cs_publics_review(&b, &publics, warn, err));
    }
    return builder_finish(&b, circuit, err);
}
