// The files that Origami makes from circuits and traces: proofs, states, keys and setups.
#include "recursion/verifier.h"
#include "report/describe/describe.h"
#include "setup/srs.h"
#include "store/key.h"
#include "store/state.h"

origami_status describe_run(facts *f, reader file, origami_error *err) {
    file_kind kind = file_kind_of(file.data, file.size);
    size_t size = file.size;
    proof_header header;
    if (kind == FILE_STATE) {
        TRY(state_read_header(&file, &header, err));
    } else {
        TRY(envelope_open(&file, FILE_PROOF, err));
        TRY(header_read(&file, &header, err));
    }
    fact_text(f, "kind", file_kind_name(kind));
    fact_number(f, "steps", header.steps);
    fact_flag(f, "recursive", header_is_recursive(&header));
    if (header_is_recursive(&header) && kind == FILE_PROOF && header.final != ORIGAMI_FINAL_EVM) {
        uint8_t shows;
        TRY(read_u8(&file, &shows, err));
        READ_REQUIRE(&file, shows == SHOWS_LIST || shows == SHOWS_DIGEST,
                     "it shows neither a list nor a digest");
        fact_text(f, "public", shows == SHOWS_LIST ? "list" : "digest");
    }
    fact_text(f, "scheme", header_scheme_name(header.scheme));
    fact_text(f, "lookup", header_lookup_name(header.lookup));
    fact_text(f, "final", header_final_name(header.final));
    fact_text(f, "commitments", header_commitments_name(header.commitments));
    fact_digest(f, "context", &header.context);
    fact_number(f, "bytes", size);
    fact_text(f, "note",
              kind == FILE_STATE ? "it holds witness data: keep it as secret as the traces"
                                 : "this is what the proof claims: it has not been verified");
    return ORIGAMI_OK;
}

static void describe_relation(facts *f, const relation *rel) {
    facts_open(f, NULL, GROUP_OBJECT);
    if (f->json || rel->name[0]) {
        fact_text(f, "name", rel->name);
    }
    fact_number(f, "rows", rel->rows);
    facts_open(f, "public_values", GROUP_OBJECT);
    for (size_t i = 0; i < rel->publics.count; i++) {
        fact_named_number(f, rel->publics.items[i].name, rel->publics.items[i].count);
    }
    facts_close(f);
    facts_open(f, "chain_values", GROUP_OBJECT);
    for (size_t i = 0; i < rel->links.count; i++) {
        if (rel->links.items[i].kind == LINK_ENTER) {
            fact_named_number(f, rel->links.items[i].name, rel->links.items[i].count);
        }
    }
    facts_close(f);
    facts_close(f);
}

static void describe_evm_key(facts *f, const evm_key *key) {
    fact_text(f, "kind", "key");
    fact_text(f, "commitments", header_commitments_name(key->commitments.kind));
    fact_text(f, "lookup", header_lookup_name(key->lookup));
    fact_text(f, "final", header_final_name(ORIGAMI_FINAL_EVM));
    fact_digest(f, "context", &key->run_context);
    fact_number(f, "wrapping_rows", key->rows);
    facts_open(f, "chain_values", GROUP_OBJECT);
    for (size_t i = 0; i < key->user->chains.count; i++) {
        fact_named_number(f, key->user->chains.items[i].name, key->user->chains.items[i].count);
    }
    facts_close(f);
}

origami_status describe_key(facts *f, reader file, origami_error *err) {
    SCRATCH(scratch);
    size_t size = file.size;
    verifier_key key = {0};
    TRY(key_read(&file, &scratch, &key, err));
    if (key.evm) {
        describe_evm_key(f, key.evm);
        fact_number(f, "bytes", size);
        return ORIGAMI_OK;
    }
    const relation_set *set = key.variants[0].set;
    bool has_tables = true;
    for (size_t i = 0; i < set->count; i++) {
        has_tables &= set->parts[i].has_tables;
    }
    fact_text(f, "kind", "key");
    fact_text(f, "commitments", header_commitments_name(key.commitments.kind));
    fact_flag(f, "holds_tables", has_tables);
    fact_flag(f, "across_steps", set->across);
    fact_flag(f, "recursive", key.recursion[0].set || key.recursion[1].set);
    facts_open(f, "recursive_lookups", GROUP_NAMES);
    for (origami_lookup choice = ORIGAMI_LOOKUP_HALO2; choice <= ORIGAMI_LOOKUP_LOGUP; choice++) {
        if (key.recursion[key_variant_number(&key, choice)].set) {
            fact_text(f, NULL, header_lookup_name(choice));
        }
    }
    facts_close(f);
    facts_open(f, "parts", GROUP_LIST);
    for (size_t i = 0; i < set->count; i++) {
        describe_relation(f, &set->parts[i]);
    }
    facts_close(f);
    fact_number(f, "bytes", size);
    return ORIGAMI_OK;
}

origami_status describe_setup(facts *f, const char *path, origami_error *err) {
    static const char *const formats[] = {[SRS_OWN] = "origami",
                                          [SRS_PTAU] = "ptau",
                                          [SRS_PRUNED_PTAU] = "pruned ptau",
                                          [SRS_HALO2] = "halo2"};
    srs_facts setup;
    TRY(srs_read_facts(path, &setup, err));
    fact_text(f, "kind", "setup");
    fact_text(f, "format", formats[setup.format]);
    fact_number(f, "rows", setup.rows);
    if (setup.format == SRS_OWN || setup.format == SRS_PTAU) {
        fact_number(f, "contributions", setup.contributions);
    }
    fact_flag(f, "prepared", setup.prepared);
    return ORIGAMI_OK;
}
