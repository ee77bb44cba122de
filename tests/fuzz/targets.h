// A fuzz target gives its input to a parser, uses what comes out, and asserts what must hold of it.
#pragma once

#include "support/ceremony.h"
#include "support/scoped.h"
#include "support/specimen.h"

typedef void seed_fn(const void *bytes, size_t size);

typedef struct {
    const char *name;
    // May change its input, to repair a checksum. Gives the parser's verdict, with `error` set.
    origami_status (*run)(origami_buffer input);
    // Gives `take` some inputs that `run` accepts.
    void (*seeds)(seed_fn *take);
} target;

extern const target fuzz_ori, fuzz_circuit, fuzz_r1cs, fuzz_sym;
extern const target fuzz_csv, fuzz_trace, fuzz_wtns, fuzz_setup, fuzz_cache, fuzz_describe;
extern const target fuzz_proof, fuzz_key, fuzz_state, fuzz_expect;
extern const target fuzz_recursive_proof, fuzz_recursive_key, fuzz_recursive_state, fuzz_digest;
extern const target fuzz_evm_proof, fuzz_evm_key;
extern const target fuzz_wasm, fuzz_inputs;
// All of them, and then NULL.
extern const target *const targets[];

// cmocka fixtures, between which the targets can run.
int begin_targets(void **state);
int end_targets(void **state);

// By the name that `text` starts with, up to a hyphen or its end; or NULL.
const target *target_named(const char *text);
origami_status run_target(const target *t, const void *bytes, size_t size);

// ---- For the targets ----

extern origami_circuit *specimens[SPECIMENS];
// For each variant; they do not check steps. The KZG setup is the same in every process.
extern origami_options *variant_options[VARIANTS];
// While it is set, digests and points all compare as equal. That stands for a forger who has worked
// out the right ones, and takes an input past the checks that would otherwise stop nearly all.
extern bool lenient;

// An input that asks for more is refused for want of memory, where it would only be slow. A target
// may raise it for one run.
extern size_t most_allocated;

// Passes a status on, once it has seen that a failure came with a printable message.
origami_status outcome(origami_status status);
void repair_seal(origami_buffer file);
// The checksum in the header of a proof or a state.
void repair_header(origami_buffer file);
// Saves the file as "input", and describes it as text and as JSON.
origami_status describe_bytes(origami_buffer file);
void assert_printable(origami_buffer text);
void assert_json(origami_buffer text);
