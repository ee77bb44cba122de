#include "circom/publics.h"

#include <string.h>

enum { WIRES = 0, MOST_NAMED = 5 };

static const char MAIN[] = "main.";

// By the row of an output: the row of the input that it feeds. By that of an input: the reverse.
typedef uint32_t *partners;

static origami_status pair_all(const r1cs_publics *publics, partners partner, origami_error *err) {
    if (publics->outputs != publics->inputs || publics->inputs == 0) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: a chain needs as many outputs as public inputs, and at least one, but the "
                    "circuit's outputs number %u and its public inputs %u%s",
                    publics->path, publics->outputs, publics->inputs,
                    publics->inputs == 0
                        ? "; inputs are made public by `component main {public [...]}`"
                    : publics->outputs == 0 ? ""
                                            : "; --chain-signal OUT=IN chains only some");
    }
    for (uint32_t row = 0; row < publics->outputs; row++) {
        partner[row] = publics->outputs + row;
        partner[publics->outputs + row] = row;
    }
    return ORIGAMI_OK;
}

// Is the signal this one, or a part of this array or bus? "main." may be left out.
static bool is_named(const char *signal, const char *name, size_t length) {
    if (signal && strncmp(name, MAIN, strlen(MAIN)) != 0 &&
        strncmp(signal, MAIN, strlen(MAIN)) == 0) {
        signal += strlen(MAIN);
    }
    return signal && strncmp(signal, name, length) == 0 && strchr(".[", signal[length]);
}

typedef struct {
    uint32_t first, count;
} row_range;

// The signals of an array or a bus lie together.
static origami_status find_rows(const part *p, row_range among, const char *name, size_t length,
                                const char *kind, row_range *found, origami_error *err) {
    const char *const *names = p->signal_names + 1;
    uint32_t end = among.first + among.count;
    *found = (row_range){among.first, 0};
    while (found->first < end && !is_named(names[found->first], name, length)) {
        found->first++;
    }
    while (found->first + found->count < end &&
           is_named(names[found->first + found->count], name, length)) {
        found->count++;
    }
    if (found->count > 0) {
        return ORIGAMI_OK;
    }
    error_set(err, "the circuit has no %s '%.*s'", kind, (int)length, name);
    for (uint32_t row = among.first; row < end && row - among.first <= MOST_NAMED; row++) {
        error_append(err, "%s%s", row == among.first ? "; it has " : ", ",
                     row - among.first == MOST_NAMED ? "..."
                     : names[row]                    ? names[row]
                                                     : "?");
    }
    return ORIGAMI_INVALID;
}

static origami_status pair_named(const part *p, const r1cs_publics *publics, const char *pair,
                                 partners partner, origami_error *err) {
    if (!p->signal_names) {
        return FAIL(err, ORIGAMI_INVALID,
                    "signals are named by the .sym file beside the circuit, and there is none: "
                    "compile with --sym");
    }
    const char *input = strchr(pair, '=') + 1;
    row_range out, in;
    TRY(find_rows(p, (row_range){0, publics->outputs}, pair, (size_t)(input - 1 - pair), "output",
                  &out, err));
    TRY(find_rows(p, (row_range){publics->outputs, publics->inputs}, input, strlen(input),
                  "public input", &in, err));
    if (out.count != in.count) {
        return FAIL(err, ORIGAMI_INVALID, "the output has %u value%s, and the input %u", out.count,
                    out.count == 1 ? "" : "s", in.count);
    }
    for (uint32_t from = out.first, to = in.first; from < out.first + out.count; from++, to++) {
        if (partner[from] != ORIGAMI_NONE || partner[to] != ORIGAMI_NONE) {
            return FAIL(err, ORIGAMI_INVALID, "%s is in the chain already",
                        p->signal_names[1 + (partner[from] != ORIGAMI_NONE ? from : to)]);
        }
        partner[from] = to;
        partner[to] = from;
    }
    return ORIGAMI_OK;
}

static origami_status pair_up(const part *p, const r1cs_publics *publics,
                              const r1cs_chaining *chaining, partners partner, origami_error *err) {
    memset(partner, 0xff, ((size_t)publics->outputs + publics->inputs) * sizeof *partner);
    for (size_t i = 0; i < chaining->count; i++) {
        if (pair_named(p, publics, chaining->pairs[i], partner, err) != ORIGAMI_OK) {
            error_prefix(err, "%s: cannot chain %s: ", publics->path, chaining->pairs[i]);
            return ORIGAMI_INVALID;
        }
    }
    return chaining->all && chaining->count == 0 ? pair_all(publics, partner, err) : ORIGAMI_OK;
}

static origami_status add_unpaired(builder *b, const char *name, row_range rows, partners partner,
                                   origami_cell *cells, origami_error *err) {
    size_t count = 0;
    for (uint32_t row = rows.first; row < rows.first + rows.count; row++) {
        if (partner[row] == ORIGAMI_NONE) {
            cells[count++] = (origami_cell){WIRES, row};
        }
    }
    return builder_public(b, (public_cells){name, cells, count}, err);
}

// The chain has the order of its inputs, in whatever order the pairs were given.
origami_status r1cs_publics_add(builder *b, const r1cs_publics *publics,
                                const r1cs_chaining *chaining, origami_error *err) {
    SCRATCH(scratch);
    uint32_t count = publics->outputs + publics->inputs;
    partners partner;
    origami_cell *enter, *leave;
    TRY(memory_require(3.0 * count * sizeof *enter, "the list of public signals", err));
    NEW_RAW(&scratch, partner, count);
    NEW_RAW(&scratch, enter, count);
    NEW_RAW(&scratch, leave, publics->inputs);
    TRY(pair_up(b->part, publics, chaining, partner, err));
    size_t length = 0;
    for (uint32_t row = publics->outputs; row < count; row++) {
        if (partner[row] != ORIGAMI_NONE) {
            enter[length] = (origami_cell){WIRES, row};
            leave[length++] = (origami_cell){WIRES, partner[row]};
        }
    }
    TRY(length > 0 ? builder_chain(b, (chain){"state", enter, leave, length, 0}, err) : ORIGAMI_OK);
    if (length > 0 && 2 * length == count) {
        return ORIGAMI_OK;
    }
    TRY(add_unpaired(b, "outputs", (row_range){0, publics->outputs}, partner, enter, err));
    return add_unpaired(b, "inputs", (row_range){publics->outputs, publics->inputs}, partner, enter,
                        err);
}

origami_status r1cs_publics_review(const builder *b, const r1cs_publics *publics,
                                   const warnings *warn, origami_error *err) {
    SCRATCH(scratch);
    const part *p = b->part;
    bool *is_read;
    NEW(&scratch, is_read, publics->outputs + 1);
    for (const column *c = p->columns.items + 1; c < p->columns.items + p->columns.count; c++) {
        for (size_t term = 0; term < c->map.starts[c->map.rows]; term++) {
            uint32_t wire = c->map.term_variables[term];
            if (wire <= publics->outputs && !fr_is_zero(matrix_coefficient(&c->map, term))) {
                is_read[wire] = true;
            }
        }
    }
    size_t unread = 0;
    for (uint32_t wire = 1; wire <= publics->outputs; wire++) {
        const char *name = p->signal_names ? p->signal_names[wire] : NULL;
        if (is_read[wire] || unread++ >= MOST_NAMED) {
            continue;
        }
        if (name) {
            warning(warn, "%s: no constraint reads the output %s, so it can hold anything",
                    publics->path, name);
        } else {
            warning(warn, "%s: no constraint reads output %u, so it can hold anything",
                    publics->path, wire - 1);
        }
    }
    if (unread > MOST_NAMED) {
        warning(warn, "%s: no constraint reads %zu more outputs", publics->path,
                unread - MOST_NAMED);
    }
    return ORIGAMI_OK;
}
