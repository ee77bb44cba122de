// The digest of a list that the caller gives.
#include "api/verifier.h"
#include "recursion/listing.h"

origami_status origami_verifier_digest(origami_verifier *v, const uint32_t *parts, size_t steps,
                                       const origami_value *values, size_t count,
                                       origami_value *digest, origami_error *err) {
    SCRATCH(scratch);
    key_variant *variant = NULL;
    TRY(v->key.evm ? ORIGAMI_OK : verifier_relations(v, ORIGAMI_LOOKUP_LOGUP, &variant, err));
    const relation_set *set = variant ? variant->set : v->key.evm->user;
    if (steps == 0 || (!parts && set->count > 1)) {
        return FAIL(err, ORIGAMI_INVALID, "a list has at least one step, and each step's part");
    }
    origami_statement list = {.parts.count = set->count,
                              .values = {.items = (origami_value *)values, .count = count}};
    size_t wanted = 0;
    for (size_t i = 0; i < steps; i++) {
        uint32_t number = parts ? parts[i] : 0;
        if (number >= set->count) {
            return FAIL(err, ORIGAMI_INVALID, "step %zu: there is no part %u", i, number);
        }
        PUSH(&scratch, list.steps, (statement_step){number, wanted});
        wanted += set->parts[number].public_values;
    }
    if (count != wanted) {
        return FAIL(err, ORIGAMI_INVALID, "these steps have %zu public values, not %zu", wanted,
                    count);
    }
    origami_status status = listing_digest_of(&list, digest, err);
    return status == ORIGAMI_FALSE ? ORIGAMI_INVALID : status;
}
