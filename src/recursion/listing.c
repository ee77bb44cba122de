#include "recursion/listing.h"

#include "gadget/hasher.h"

enum { STEPS_TO_A_MACHINE = 64 }; // so that its record stays small

bool listing_is_needed(const relation_set *set) {
    return set->count > 1 || set->parts->public_values > 0;
}

// The step's matrix is (1 a; 0 1) (1 0; b 1) (1 c; 0 1). Each factor adds a multiple of one column
// of the product to the other.
void listing_add_step(machine *m, var product[LISTING_ENTRIES], uint32_t part_number,
                      const var *values, size_t count, var counts) {
    hasher h = hasher_start(m, "public");
    hasher_absorb(&h, machine_constant(m, fr_from_u64(part_number)));
    hasher_absorb_all(&h, values, count);
    for (size_t factor = 0; factor < 3; factor++) {
        var multiple = machine_mul(m, hasher_draw(&h), counts);
        size_t from = factor % 2;
        for (var *row = product; row < product + LISTING_ENTRIES; row += 2) {
            row[1 - from] = machine_mul_add(m, multiple, row[from], row[1 - from]);
        }
    }
}

void listing_join(machine *m, var product[LISTING_ENTRIES], const var later[LISTING_ENTRIES]) {
    for (var *row = product; row < product + LISTING_ENTRIES; row += 2) {
        var before[] = {row[0], row[1]};
        for (size_t k = 0; k < 2; k++) {
            row[k] =
                machine_mul_add(m, before[0], later[k], machine_mul(m, before[1], later[2 + k]));
        }
    }
}

var listing_digest(machine *m, var steps, const var product[LISTING_ENTRIES]) {
    hasher h = hasher_start(m, "digest");
    hasher_absorb(&h, steps);
    hasher_absorb_all(&h, product, LISTING_ENTRIES);
    return hasher_draw(&h);
}

static origami_status add_listed_step(machine *m, var product[LISTING_ENTRIES],
                                      const origami_statement *statement, size_t number,
                                      origami_error *err) {
    const statement_step *step = &statement->steps.items[number];
    size_t end =
        number + 1 < statement->steps.count ? step[1].first_value : statement->values.count;
    size_t count = end - step->first_value;
    var *values;
    NEW(m->owner, values, count);
    for (size_t i = 0; i < count; i++) {
        fr value;
        if (!fr_decode(statement->values.items[step->first_value + i].bytes, &value)) {
            return FAIL(err, ORIGAMI_FALSE, "a public value of step %zu reaches the modulus",
                        number);
        }
        values[i] = machine_hint(m, value);
    }
    listing_add_step(m, product, step->part, values, count, VAR_ONE);
    return ORIGAMI_OK;
}

// Goes on from the product so far, and gives the digest up to the last step that it added.
static origami_status add_listed_steps(const origami_statement *statement, size_t first,
                                       fr so_far[LISTING_ENTRIES], origami_value *digest,
                                       origami_error *err) {
    SCRATCH(scratch);
    machine *m;
    var product[LISTING_ENTRIES];
    size_t end = min_size(first + STEPS_TO_A_MACHINE, statement->steps.count);
    TRY(machine_new(NULL, &scratch, &m, err));
    for (size_t i = 0; i < LISTING_ENTRIES; i++) {
        product[i] = first == 0 ? LISTING_EMPTY[i] : machine_hint(m, so_far[i]);
    }
    for (size_t number = first; number < end; number++) {
        TRY(add_listed_step(m, product, statement, number, err));
    }
    for (size_t i = 0; i < LISTING_ENTRIES; i++) {
        so_far[i] = machine_value(m, product[i]);
    }
    var result = listing_digest(m, machine_hint(m, fr_from_u64(end)), product);
    fr_encode(machine_value(m, result), digest->bytes);
    return machine_status(m, err);
}

origami_status listing_digest_of(const origami_statement *statement, origami_value *digest,
                                 origami_error *err) {
    *digest = (origami_value){0};
    if (statement->parts.count == 1 && statement->values.count == 0) {
        return ORIGAMI_OK;
    }
    fr product[LISTING_ENTRIES] = {0};
    for (size_t first = 0; first < statement->steps.count; first += STEPS_TO_A_MACHINE) {
        TRY(add_listed_steps(statement, first, product, digest, err));
    }
    return ORIGAMI_OK;
}
