// Making a verifier, getting it ready for a kind of proof, and saving it as a key.
#include <string.h>

#include "api/verifier.h"
#include "base/parallel.h"
#include "final/succinct.h"
#include "fold/header.h"
#include "relation/entering.h"
#include "setup/srs.h"

// The recursion circuit's fixed columns, copies and bases.
enum { RECURSION_IN_COLUMNS = 24 };

static origami_status take_settings(origami_verifier *v, const origami_options *options,
                                    commit_scheme *commitments, origami_error *err) {
    TRY(options_begin(options, &v->chosen, err));
    *commitments = (commit_scheme){.kind = COMMIT_PEDERSEN};
    if (!v->chosen.srs) {
        return ORIGAMI_OK;
    }
    TRY(arena_string(&v->memory, v->chosen.srs, strlen(v->chosen.srs), &v->bases.srs, err));
    v->chosen.srs = v->bases.srs;
    return srs_read_scheme(v->bases.srs, commitments, err);
}

static origami_status set_up(origami_verifier *v, const origami_options *options, reader *key,
                             origami_error *err) {
    commit_scheme given;
    TRY(take_settings(v, options, &given, err));
    if (v->circuit) {
        v->key.commitments = given;
        v->key.variant_count = circuit_has_lookups(v->circuit) ? 2 : 1;
        return ORIGAMI_OK;
    }
    TRY(key_read(key, &v->memory, &v->key, err));
    if (v->chosen.srs && !bases_same_commitments(&given, &v->key.commitments)) {
        return FAIL(err, ORIGAMI_INVALID, "the key was not made with the setup %s", v->chosen.srs);
    }
    return ORIGAMI_OK;
}

static origami_status make(const origami_circuit *circuit, reader *key,
                           const origami_options *options, origami_verifier **v,
                           origami_error *err) {
    arena memory = {0};
    NEW(&memory, *v, 1);
    **v = (origami_verifier){.memory = memory, .circuit = circuit};
    origami_status status = set_up(*v, options, key, err);
    if (status != ORIGAMI_OK) {
        origami_verifier_free(*v);
        *v = NULL;
    }
    return status;
}

origami_status origami_verifier_new(const origami_circuit *circuit, const origami_options *options,
                                    origami_verifier **v, origami_error *err) {
    return make(circuit, NULL, options, v, err);
}

origami_status origami_verifier_load(const uint8_t *key, size_t size,
                                     const origami_options *options, origami_verifier **v,
                                     origami_error *err) {
    reader in = reader_of(key, size, "the key");
    return make(NULL, &in, options, v, err);
}

void origami_verifier_free(origami_verifier *v) {
    if (v) {
        recursion_circuit_release(&v->recursion_circuits[0]);
        recursion_circuit_release(&v->recursion_circuits[1]);
        arena_free(&v->memory);
    }
}

bool origami_is_key(const uint8_t *bytes, size_t size) {
    return file_kind_of(bytes, size) == FILE_KEY;
}

origami_status verifier_relations(origami_verifier *v, origami_lookup choice, key_variant **variant,
                                  origami_error *err) {
    if (v->key.evm) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the key was made with --final evm, and serves only proofs that were too");
    }
    *variant = &v->key.variants[key_variant_number(&v->key, choice)];
    if (!(*variant)->set) {
        lowered_circuit *made;
        NEW(&v->memory, made, 1);
        TRY(lower_circuit(v->circuit, choice, &v->memory, made, err));
        if (v->chosen.allow_unbound_chains) {
            TRY(entering_place_links(&made->set, false, err));
        }
        TRY(lower_finish(v->circuit, &v->memory, made, err));
        NEW(&v->memory, (*variant)->preprocessed, made->set.count);
        (*variant)->set = &made->set;
    }
    return ORIGAMI_OK;
}

origami_status verifier_recursion(origami_verifier *v, origami_lookup choice, key_variant **variant,
                                  origami_error *err) {
    *variant = &v->key.recursion[key_variant_number(&v->key, choice)];
    if ((*variant)->set) {
        return ORIGAMI_OK;
    }
    if (!v->circuit) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the key does not serve this recursive proof: make it with --recursive%s",
                    choice == ORIGAMI_LOOKUP_HALO2 ? " --lookup halo2" : "");
    }
    key_variant *user;
    recursion_size size;
    TRY(verifier_relations(v, choice, &user, err));
    TRY(recursion_size_for(user->set, &size, err));
    TRY(memory_require((double)size.rows * RECURSION_IN_COLUMNS * sizeof(fr),
                       "the recursion circuit", err));
    recursion_circuit *made = &v->recursion_circuits[key_variant_number(&v->key, choice)];
    recursion_circuit_release(made);
    TRY(recursion_circuit_init(made, user->set, size, &v->memory, err));
    NEW(&v->memory, (*variant)->preprocessed, 1);
    (*variant)->set = &made->relations.set;
    return ORIGAMI_OK;
}

origami_status verifier_recursion_setup(origami_verifier *v, origami_lookup choice,
                                        const recursion_setup **setup, origami_error *err) {
    recursion_setup **kept = &v->recursion[choice == ORIGAMI_LOOKUP_LOGUP];
    if (!*kept) {
        key_variant *user, *own;
        recursion_setup *made;
        TRY(verifier_relations(v, choice, &user, err));
        TRY(verifier_recursion(v, choice, &own, err));
        NEW(&v->memory, made, 1);
        TRY(recursion_setup_init(made, user->set, own->set, choice, &v->key.commitments, &v->memory,
                                 err));
        *kept = made;
    }
    *setup = *kept;
    return ORIGAMI_OK;
}

origami_status verifier_bases(origami_verifier *v, size_t rows, const commit_key **key,
                              origami_error *err) {
    TRY(bases_get(&v->bases, rows, &v->memory, key, err));
    if (!bases_same_commitments(&(*key)->scheme, &v->key.commitments)) {
        return FAIL(err, ORIGAMI_INVALID, "%s has changed since it was first read", v->bases.srs);
    }
    return ORIGAMI_OK;
}

static origami_status ready_preprocessed(origami_verifier *v, key_variant *variant, size_t number,
                                         origami_error *err) {
    if (variant->preprocessed[number]) {
        return ORIGAMI_OK;
    }
    const relation *rel = &variant->set->parts[number];
    const commit_key *key;
    TRY(verifier_bases(v, rel->rows, &key, err));
    return succinct_preprocess(rel, key, &v->memory, &variant->preprocessed[number], err);
}

static origami_status ready_recursion_for(origami_verifier *v, origami_lookup choice,
                                          origami_error *err) {
    key_variant *variant;
    TRY(verifier_recursion(v, choice, &variant, err));
    return ready_preprocessed(v, variant, 0, err);
}

// The other lookup argument may need a larger setup, or be too wide. The key then goes without it.
static origami_status ready_recursion(origami_verifier *v, origami_error *err) {
    origami_lookup wanted = recursion_lookup(v->chosen.lookup);
    origami_lookup other =
        wanted == ORIGAMI_LOOKUP_LOGUP ? ORIGAMI_LOOKUP_HALO2 : ORIGAMI_LOOKUP_LOGUP;
    TRY(ready_recursion_for(v, wanted, err));
    origami_error why;
    origami_status status = ready_recursion_for(v, other, &why);
    if (status == ORIGAMI_INVALID) {
        warning(&v->chosen.warnings, "the key serves no recursive proofs with --lookup %s: %s",
                header_lookup_name(other), why.message);
    }
    return status == ORIGAMI_OK || status == ORIGAMI_INVALID ? ORIGAMI_OK
                                                             : FAIL(err, status, "%s", why.message);
}

origami_status origami_verifier_save(origami_verifier *v, origami_buffer *key, origami_error *err) {
    SCRATCH_WRITER(out);
    PROGRESS_TO(v->chosen.progress);
    *key = (origami_buffer){0};
    parallel_use(v->chosen.threads);
    if (v->chosen.final == ORIGAMI_FINAL_EVM || v->key.evm) {
        const evm_key *small;
        TRY(verifier_evm(v, v->chosen.lookup, &small, err));
        key_write_evm(&out, small);
        return writer_hand_over(&out, key, err);
    }
    TRY(v->chosen.recursive ? ready_recursion(v, err) : ORIGAMI_OK);
    for (origami_lookup choice = ORIGAMI_LOOKUP_HALO2; choice <= ORIGAMI_LOOKUP_LOGUP; choice++) {
        key_variant *variant;
        TRY(verifier_relations(v, choice, &variant, err));
        if (v->circuit && !v->chosen.allow_unbound_chains) {
            TRY(entering_check(variant->set, err));
        }
        for (size_t i = 0; i < variant->set->count; i++) {
            TRY(ready_preprocessed(v, variant, i, err));
        }
    }
    bool all_tables =
        v->key.commitments.kind == COMMIT_PEDERSEN || v->chosen.final == ORIGAMI_FINAL_REVEAL;
    TRY(key_write(&out, &v->key, all_tables, v->chosen.recursive || !v->circuit, err));
    return writer_hand_over(&out, key, err);
}

origami_status verifier_part_key(origami_verifier *v, key_variant *variant, size_t number,
                                 origami_final final, arena *scratch, proof_part_key *out,
                                 origami_error *err) {
    const relation *rel = &variant->set->parts[number];
    bool kzg = v->key.commitments.kind == COMMIT_KZG;
    if (final == ORIGAMI_FINAL_REVEAL) {
        if (!rel->has_tables || (kzg && !v->bases.srs)) {
            return FAIL(err, ORIGAMI_INVALID,
                        "this proof was made with --final reveal, so verifying it takes the setup "
                        "(--srs)%s",
                        rel->has_tables ? ""
                                        : ", and the circuit or a key made with --final reveal");
        }
        return verifier_bases(v, rel->rows, &out->key, err);
    }
    TRY(ready_preprocessed(v, variant, number, err));
    out->preprocessed = variant->preprocessed[number];
    if (!kzg) {
        return verifier_bases(v, rel->rows, &out->key, err);
    }
    commit_key *without_bases;
    NEW(scratch, without_bases, 1);
    *without_bases = (commit_key){.scheme = v->key.commitments, .rows = rel->rows};
    out->key = without_bases;
    return ORIGAMI_OK;
}
