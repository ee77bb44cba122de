/* Origami: proves many steps of a circuit by folding them into one.
 *
 * A step is one execution of a circuit, a run is the sequence of steps that one proof covers, and a
 * state is a saved run. The scheme is the folding scheme; the commitments are Pedersen or KZG.
 *
 * Conventions
 * - Arguments come in the order: the object, inputs, outputs, the error. No pointer may be NULL
 *   unless its function says so; `error` always may, and `options` may for the defaults.
 * - A call that returns a status other than ORIGAMI_OK has written the cause to `error`, set its
 *   output handles to NULL and left its object as it was.
 * - What a function hands out through `**` or an origami_buffer is the caller's, to be released
 *   by the matching `_free`, which accepts NULL. A returned `const` pointer lives as long as the
 *   object it came from. Arguments are copied, except that a circuit must outlive all that is made
 *   from it.
 * - Threads: circuits and statements never change, and options change only through their setters,
 *   so any number of threads may read them. Every other object is for one thread at a time.
 *   Callbacks run on the calling thread.
 * - The library never prints, never exits and keeps nothing outside its objects, apart from the
 *   choice of arithmetic back end and a cache of bases on disk. */
#ifndef ORIGAMI_H
#define ORIGAMI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ORIGAMI_VERSION "1.0.0"

#define ORIGAMI_API __attribute__((visibility("default")))
#define ORIGAMI_CHECKED ORIGAMI_API __attribute__((warn_unused_result))

/* ---- Statuses, values and buffers ---- */

typedef enum origami_status {
    ORIGAMI_OK = 0,
    ORIGAMI_FALSE = 1,     /* A step is false, or a proof is rejected or damaged. */
    ORIGAMI_INVALID = 2,   /* The call or an input is wrong, or past a limit. */
    ORIGAMI_NO_MEMORY = 3, /* Memory ran out, or cannot suffice. */
    ORIGAMI_SYSTEM = 4     /* A file, the random source or a callback failed. */
} origami_status;

typedef struct origami_error {
    char message[2048]; /* UTF-8, possibly several lines, without control characters otherwise */
} origami_error;

/* An element of BN254's scalar field: little-endian, and below the modulus. */
typedef struct origami_value {
    uint8_t bytes[32];
} origami_value;

/* Bytes that the library allocated. Text is followed by a NUL, which `size` does not count. */
typedef struct origami_buffer {
    uint8_t *data;
    size_t size;
} origami_buffer;

#define ORIGAMI_VALUE_DIGITS 78 /* The longest decimal value, with its NUL. */

ORIGAMI_API const char *origami_version(void);
/* "portable", "adx", "fma" or "ifma". Fails if ORIGAMI_BACKEND names one that is not to be had. */
ORIGAMI_CHECKED origami_status origami_backend(const char **name, origami_error *error);
/* How many threads a call uses by default: the cores that this thread may run on, or fewer under a
 * CPU quota. */
ORIGAMI_API unsigned origami_cores(void);

ORIGAMI_API origami_value origami_value_from_u64(uint64_t number);
/* Decimal or 0x hex, possibly negative. Its absolute value must be below the modulus. */
ORIGAMI_CHECKED origami_status origami_value_parse(const char *text, origami_value *value,
                                                   origami_error *error);
ORIGAMI_API void origami_value_format(const origami_value *value, char text[ORIGAMI_VALUE_DIGITS]);
/* Wipes and releases the bytes, and empties the buffer. */
ORIGAMI_API void origami_buffer_free(origami_buffer *buffer);

/* ---- Options ---- */

typedef struct origami_options origami_options;

typedef enum origami_scheme {
    ORIGAMI_SCHEME_AUTO = 0,
    ORIGAMI_SCHEME_ORIGAMI = 1,
    ORIGAMI_SCHEME_PROTOSTAR = 2
} origami_scheme;

typedef enum origami_lookup {
    ORIGAMI_LOOKUP_AUTO = 0,
    ORIGAMI_LOOKUP_HALO2 = 1,
    ORIGAMI_LOOKUP_LOGUP = 2
} origami_lookup;

typedef enum origami_final {
    ORIGAMI_FINAL_SUCCINCT = 0,
    ORIGAMI_FINAL_REVEAL = 1,
    ORIGAMI_FINAL_EVM = 2 /* For a contract. It needs a recursive run, and a setup. */
} origami_final;

/* What a recursive proof shows of its steps' parts and public values. */
typedef enum origami_public { ORIGAMI_PUBLIC_LIST = 0, ORIGAMI_PUBLIC_DIGEST = 1 } origami_public;

typedef void origami_warning_fn(void *user, const char *message);
/* A long call goes through stages, whose names are for people and may change. Each starts with a
 * `done` of 0, and may end short of `total`, which is 0 where it is not known. */
typedef void origami_progress_fn(void *user, const char *stage, uint64_t done, uint64_t total);

ORIGAMI_CHECKED origami_status origami_options_new(origami_options **options, origami_error *error);
ORIGAMI_API void origami_options_free(origami_options *options);
ORIGAMI_API void origami_options_set_scheme(origami_options *options, origami_scheme scheme);
ORIGAMI_API void origami_options_set_lookup(origami_options *options, origami_lookup lookup);
ORIGAMI_API void origami_options_set_final(origami_options *options, origami_final final_proof);
/* True: a prover makes proofs whose size does not depend on the steps, and a verifier saves a key
 * that serves those too. Proofs and states say themselves whether they are recursive. */
ORIGAMI_API void origami_options_set_recursive(origami_options *options, bool recursive);
/* A prover that shows the digest keeps no list, and neither do its states. The default is the list
 * or, for a prover that resumes a state without one, the digest. */
ORIGAMI_API void origami_options_set_public(origami_options *options, origami_public shown);
/* Commit with KZG, from a .ptau file, halo2's parameters or a file made by origami_setup. NULL, the
 * default: Pedersen. */
ORIGAMI_CHECKED origami_status origami_options_set_srs(origami_options *options, const char *path,
                                                       origami_error *error);
/* 0, the default: all cores. */
ORIGAMI_API void origami_options_set_threads(origami_options *options, unsigned threads);
/* False: fold steps as they are. A false one then gives a proof that is rejected. */
ORIGAMI_API void origami_options_set_check(origami_options *options, bool check);
/* True: the outputs and inputs of a .r1cs circuit form one chain, called "state". */
ORIGAMI_API void origami_options_set_chain(origami_options *options, bool chain);
/* "OUT=IN": the chain "state" of a .r1cs circuit feeds this output to this public input, by the
 * names in its .sym. A name may stand for an array or a bus. Signals in no pair stay public. */
ORIGAMI_CHECKED origami_status origami_options_add_chain_signal(origami_options *options,
                                                                const char *pair,
                                                                origami_error *error);
/* Unsound. Where a step's challenge flows into a chain, it must bind all that the step enters with,
 * or a cheat can choose false steps that cancel. True: provers leave it unbound, as 1.0.0 did,
 * verifiers accept such proofs, and circuits in which it cannot be bound are not refused. */
ORIGAMI_API void origami_options_set_allow_unbound_chains(origami_options *options, bool allow);
/* The most memory that a prover may spend on precomputed multiples of the commitment bases, which
 * speed up long runs; 256 MiB by default. They do not raise the peak memory. */
ORIGAMI_API void origami_options_set_table_memory(origami_options *options, size_t bytes);
ORIGAMI_API void origami_options_set_warnings(origami_options *options, origami_warning_fn *warn,
                                              void *user);
/* A prover, a verifier or a trace goes on reporting to `report` for as long as it lives. A trace
 * reports after each step, in bytes of its file. */
ORIGAMI_API void origami_options_set_progress(origami_options *options, origami_progress_fn *report,
                                              void *user);

/* ---- Circuits ----
 * An origami_circuit holds one circuit, or several that share a run. These are its *parts*,
 * numbered from 0. Columns and challenges are numbered within their part, as declared. */

typedef struct origami_circuit origami_circuit;
typedef uint32_t origami_column;

#define ORIGAMI_NONE UINT32_MAX

/* Reads a .ori, a .r1cs (with the .sym beside it) or a saved circuit, told apart by content. */
ORIGAMI_CHECKED origami_status origami_circuit_load(const char *path,
                                                    const origami_options *options,
                                                    origami_circuit **circuit,
                                                    origami_error *error);
/* Reads .ori text. `name` stands for it in messages, and files are found relative to it. */
ORIGAMI_CHECKED origami_status origami_circuit_parse(const char *text, size_t size,
                                                     const char *name,
                                                     const origami_options *options,
                                                     origami_circuit **circuit,
                                                     origami_error *error);
ORIGAMI_CHECKED origami_status origami_circuit_save(const origami_circuit *circuit,
                                                    origami_buffer *bytes, origami_error *error);
ORIGAMI_API void origami_circuit_free(origami_circuit *circuit);

ORIGAMI_API uint32_t origami_circuit_parts(const origami_circuit *circuit);
/* "" for a part without a name, NULL past the last. */
ORIGAMI_API const char *origami_circuit_part_name(const origami_circuit *circuit, uint32_t part);
/* How many values each column of a step takes: the usable rows. */
ORIGAMI_API size_t origami_circuit_trace_rows(const origami_circuit *circuit, uint32_t part);
/* ORIGAMI_NONE if there is no such column. A .r1cs has one, "wires", which starts at wire 1. */
ORIGAMI_API origami_column origami_circuit_column(const origami_circuit *circuit, uint32_t part,
                                                  const char *name);
/* Does it have a challenge or shuffle across steps? Then a prover needs two passes. */
ORIGAMI_API bool origami_circuit_is_across_steps(const origami_circuit *circuit);
/* Does a computed column start where the step before left off? See origami_prover_skip. */
ORIGAMI_API bool origami_circuit_carries(const origami_circuit *circuit);
/* For people to read beside a statement: which signals of a .r1cs its values are. The text is empty
 * without a .sym, whose names no proof vouches for. */
ORIGAMI_CHECKED origami_status origami_circuit_name_signals(const origami_circuit *circuit,
                                                            origami_buffer *text,
                                                            origami_error *error);
/* The lowered, relaxed constraints and their cross terms, as text or LaTeX. */
ORIGAMI_CHECKED origami_status origami_circuit_explain(const origami_circuit *circuit,
                                                       const origami_options *options, bool latex,
                                                       origami_buffer *text, origami_error *error);

/* ---- Building a circuit without text ----
 * The functions mirror the statements of the .ori language. A builder remembers its first fault,
 * does nothing from then on, and reports it from origami_builder_finish. */

typedef struct origami_builder origami_builder;
typedef uint32_t origami_expr;
typedef uint32_t origami_challenge;

typedef struct origami_cell {
    origami_column column;
    uint32_t row;
} origami_cell;

/* The rows first, first + stride, ... up to last. A list of none stands for every usable row. */
typedef struct origami_rows {
    uint32_t first, last, stride;
} origami_rows;

ORIGAMI_CHECKED origami_status origami_builder_new(origami_builder **builder, origami_error *error);
ORIGAMI_API void origami_builder_free(origami_builder *builder);
/* Hands over the circuit. Whatever the status, the builder can then only be freed. */
ORIGAMI_CHECKED origami_status origami_builder_finish(origami_builder *builder,
                                                      const origami_options *options,
                                                      origami_circuit **circuit,
                                                      origami_error *error);

/* Starts a part. `name` may be "" for the only one; `blind` is ORIGAMI_NONE for no blind rows. */
ORIGAMI_API void origami_builder_part(origami_builder *builder, const char *name, uint32_t rows,
                                      uint32_t blind);

/* `count` is at least the usable rows and at most all rows; the rest are 0. */
ORIGAMI_API origami_column origami_builder_fixed(origami_builder *builder, const char *name,
                                                 const origami_value *values, size_t count);
ORIGAMI_API origami_column origami_builder_witness(origami_builder *builder, const char *name);
ORIGAMI_API origami_column origami_builder_public(origami_builder *builder, const char *name);
ORIGAMI_API origami_column origami_builder_computed(origami_builder *builder, const char *name,
                                                    origami_expr formula);
/* `z = start then next`. The column comes first, so that `next` can read it. */
ORIGAMI_API origami_column origami_builder_recurrence(origami_builder *builder, const char *name);
ORIGAMI_API void origami_builder_then(origami_builder *builder, origami_column column,
                                      origami_expr start, origami_expr next);
/* A witness column that a step's callback fills, once every challenge above it is drawn. */
ORIGAMI_API origami_column origami_builder_deferred(origami_builder *builder, const char *name);
ORIGAMI_API origami_challenge origami_builder_challenge(origami_builder *builder, const char *name,
                                                        bool across_steps);

ORIGAMI_API origami_expr origami_expr_constant(origami_builder *builder, origami_value value);
ORIGAMI_API origami_expr origami_expr_column(origami_builder *builder, origami_column column,
                                             int32_t rotation);
ORIGAMI_API origami_expr origami_expr_challenge(origami_builder *builder,
                                                origami_challenge challenge);
ORIGAMI_API origami_expr origami_expr_add(origami_builder *builder, origami_expr a, origami_expr b);
ORIGAMI_API origami_expr origami_expr_sub(origami_builder *builder, origami_expr a, origami_expr b);
ORIGAMI_API origami_expr origami_expr_mul(origami_builder *builder, origami_expr a, origami_expr b);
/* In formulas only; a / 0 is 0. */
ORIGAMI_API origami_expr origami_expr_div(origami_builder *builder, origami_expr a, origami_expr b);
ORIGAMI_API origami_expr origami_expr_pow(origami_builder *builder, origami_expr a,
                                          uint32_t exponent);

ORIGAMI_API void origami_builder_gate(origami_builder *builder, const char *name,
                                      const origami_rows *rows, size_t row_count, origami_expr left,
                                      origami_expr right);
ORIGAMI_API void origami_builder_lookup(origami_builder *builder, const char *name,
                                        const origami_rows *rows, size_t row_count,
                                        const origami_expr *input, const origami_expr *table,
                                        size_t width);
ORIGAMI_API void origami_builder_shuffle(origami_builder *builder, const char *name,
                                         bool across_steps, const origami_expr *left,
                                         const origami_expr *right, size_t width);
ORIGAMI_API void origami_builder_copy(origami_builder *builder, origami_cell a, origami_cell b);
ORIGAMI_API void origami_builder_public_cells(origami_builder *builder, const char *name,
                                              const origami_cell *cells, size_t count);
ORIGAMI_API void origami_builder_chain(origami_builder *builder, const char *name,
                                       const origami_cell *enter, const origami_cell *leave,
                                       size_t count);

/* ---- Steps ----
 * The columns of one execution of one part. A step can be refilled and used again. */

typedef struct origami_step origami_step;

/* Fills a deferred column with origami_step_set. False stops the work, with ORIGAMI_SYSTEM. */
typedef bool origami_fill_fn(void *user, origami_step *step, origami_column column);

/* All cells start as 0. */
ORIGAMI_CHECKED origami_status origami_step_new(const origami_circuit *circuit, uint32_t part,
                                                origami_step **step, origami_error *error);
ORIGAMI_API void origami_step_free(origami_step *step);
ORIGAMI_CHECKED origami_status origami_step_set(origami_step *step, origami_column column,
                                                size_t first_row, const origami_value *values,
                                                size_t count, origami_error *error);
ORIGAMI_CHECKED origami_status origami_step_set_u64(origami_step *step, origami_column column,
                                                    size_t first_row, const uint64_t *values,
                                                    size_t count, origami_error *error);
/* A computed column holds what the last check or fold of this step gave it. */
ORIGAMI_CHECKED origami_status origami_step_get(const origami_step *step, origami_column column,
                                                size_t first_row, origami_value *values,
                                                size_t count, origami_error *error);
ORIGAMI_API void origami_step_set_fill(origami_step *step, origami_fill_fn *fill, void *user);
/* Inside a callback: a challenge declared above the column being filled. */
ORIGAMI_CHECKED origami_status origami_step_challenge(const origami_step *step,
                                                      origami_challenge challenge,
                                                      origami_value *value, origami_error *error);
/* The step as a binary trace. Binary traces can be joined end to end. */
ORIGAMI_CHECKED origami_status origami_step_save(const origami_step *step, origami_buffer *bytes,
                                                 origami_error *error);

/* A stream of steps: CSV, a binary trace or .wtns, told apart by content. "-" is standard input. */
typedef struct origami_trace origami_trace;

ORIGAMI_CHECKED origami_status origami_trace_open(const char *path, const origami_options *options,
                                                  origami_trace **trace, origami_error *error);
/* Fills `step`, or sets `found` to false at the end. A failure is final, and may spoil `step`. */
ORIGAMI_CHECKED origami_status origami_trace_next(origami_trace *trace, origami_step *step,
                                                  bool *found, origami_error *error);
ORIGAMI_API void origami_trace_free(origami_trace *trace);

/* ---- Checking steps, without a proof ---- */

typedef struct origami_checker origami_checker;

ORIGAMI_CHECKED origami_status origami_checker_new(const origami_circuit *circuit,
                                                   const origami_options *options,
                                                   origami_checker **checker, origami_error *error);
/* ORIGAMI_FALSE names the step (from 0), the constraint, the row and the values read. */
ORIGAMI_CHECKED origami_status origami_checker_step(origami_checker *checker, origami_step *step,
                                                    origami_error *error);
/* Checks what spans the run: that it has a step, and the shuffles across steps. */
ORIGAMI_CHECKED origami_status origami_checker_finish(origami_checker *checker,
                                                      origami_error *error);
ORIGAMI_API void origami_checker_free(origami_checker *checker);

/* ---- Proving ---- */

typedef struct origami_prover origami_prover;

ORIGAMI_CHECKED origami_status origami_prover_new(const origami_circuit *circuit,
                                                  const origami_options *options,
                                                  origami_prover **prover, origami_error *error);
ORIGAMI_API void origami_prover_free(origami_prover *prover);
/* Folds the next step in. A false one gives ORIGAMI_FALSE, as from the checker, and is left out. */
ORIGAMI_CHECKED origami_status origami_prover_fold(origami_prover *prover, origami_step *step,
                                                   origami_error *error);
ORIGAMI_API uint64_t origami_prover_steps(const origami_prover *prover);
/* Proves the steps so far. The prover can go on, and finish again. */
ORIGAMI_CHECKED origami_status origami_prover_finish(origami_prover *prover, origami_buffer *proof,
                                                     origami_error *error);

/* Saves the run as a state. It holds witness data in the clear: keep it as secret as the traces. */
ORIGAMI_CHECKED origami_status origami_prover_save(const origami_prover *prover,
                                                   origami_buffer *state, origami_error *error);
/* Goes on from a state, with the scheme, lookup and final proof that it names, where the options
 * set none. */
ORIGAMI_CHECKED origami_status origami_prover_resume(const origami_circuit *circuit,
                                                     const origami_options *options,
                                                     const uint8_t *state, size_t size,
                                                     origami_prover **prover, origami_error *error);
/* Call it after folding `step`, so that a state saved before the next fold knows its last step. */
ORIGAMI_API void origami_prover_mark_last(origami_prover *prover, const origami_step *step);
/* ORIGAMI_FALSE if the run's last step is known, and is another. This finds mistakes, not fraud. */
ORIGAMI_CHECKED origami_status origami_prover_check_last(const origami_prover *prover,
                                                         const origami_step *step, bool *is_known,
                                                         origami_error *error);
/* Appends a run that was folded apart. ORIGAMI_FALSE if the chains do not meet, unless the options
 * turn the check off. */
ORIGAMI_CHECKED origami_status origami_prover_merge(origami_prover *prover, const uint8_t *state,
                                                    size_t size, origami_error *error);

/* A circuit that is across steps takes two passes: preview every step, seal, and fold the same
 * steps in the same order. Previewing gives a step's digest; sealing takes those of the whole run,
 * in order, from all the provers that share it. With NULL digests it takes this prover's own. */
typedef struct origami_digest {
    uint8_t bytes[32];
} origami_digest;

/* `digest` may be NULL. */
ORIGAMI_CHECKED origami_status origami_prover_preview(origami_prover *prover, origami_step *step,
                                                      origami_digest *digest, origami_error *error);
ORIGAMI_CHECKED origami_status origami_prover_seal(origami_prover *prover,
                                                   const origami_digest *digests, size_t count,
                                                   origami_error *error);
/* Passes over a step that another prover folds, ahead of this one's first in either pass. It keeps
 * the step numbers in messages right, and computes what the step carries into the next. */
ORIGAMI_CHECKED origami_status origami_prover_skip(origami_prover *prover, origami_step *step,
                                                   origami_error *error);

/* ---- Steps from circom's inputs ----
 * A generator runs the .wasm that circom wrote with a .r1cs. It makes the steps of a run in order:
 * each enters the chain, if there is one, with the values that the one before left it with. */

typedef struct origami_generator origami_generator;

/* `circuit` was loaded from `path`, NAME.r1cs. A NULL `wasm` is NAME_js/NAME.wasm or NAME.wasm. */
ORIGAMI_CHECKED origami_status origami_generator_new(const origami_circuit *circuit,
                                                     const char *path, const char *wasm,
                                                     const origami_options *options,
                                                     origami_generator **generator,
                                                     origami_error *error);
ORIGAMI_API void origami_generator_free(origami_generator *generator);
/* Gets each line that the circuit's `log` calls print. NULL, the default, drops them. */
ORIGAMI_API void origami_generator_set_log(origami_generator *generator, origami_warning_fn *log,
                                           void *user);
/* Starts a run, with the chain's first values. With a count of 0 and possibly NULL values, as in a
 * new generator, the first step gives them by name. */
ORIGAMI_CHECKED origami_status origami_generator_start(origami_generator *generator,
                                                       const origami_value *values, size_t count,
                                                       origami_error *error);
/* Goes on where a prover's steps end. */
ORIGAMI_CHECKED origami_status origami_generator_follow(origami_generator *generator,
                                                        const origami_prover *prover,
                                                        origami_error *error);
/* Fills `step` from one JSON object, as circom's calculator takes it. ORIGAMI_FALSE names the
 * template, the line and the signals of an `assert` or `===` that fails. A failure may spoil
 * `step`. */
ORIGAMI_CHECKED origami_status origami_generator_step(origami_generator *generator,
                                                      const char *json, size_t size,
                                                      origami_step *step, origami_error *error);
/* The steps of a file of such objects: a list, JSON Lines, or just one. "-" is standard input. The
 * trace uses the generator, which must outlive it, and makes unchained steps side by side. */
ORIGAMI_CHECKED origami_status origami_trace_open_inputs(origami_generator *generator,
                                                         const char *path,
                                                         const origami_options *options,
                                                         origami_trace **trace,
                                                         origami_error *error);
/* Passes over a step of such a trace without making it. A chain's values are then unknown. */
ORIGAMI_CHECKED origami_status origami_trace_skip_inputs(origami_trace *trace, bool *found,
                                                         origami_error *error);
/* A step of a .r1cs circuit as a .wtns file. */
ORIGAMI_CHECKED origami_status origami_step_save_wtns(const origami_step *step,
                                                      origami_buffer *bytes, origami_error *error);

/* ---- Verifying ---- */

typedef struct origami_verifier origami_verifier;
typedef struct origami_statement origami_statement;

ORIGAMI_CHECKED origami_status origami_verifier_new(const origami_circuit *circuit,
                                                    const origami_options *options,
                                                    origami_verifier **verifier,
                                                    origami_error *error);
/* A key: all that a verifier needs, for any scheme and lookup. With KZG it serves succinct proofs
 * only, unless the options ask for ORIGAMI_FINAL_REVEAL and whoever loads it gives the setup too.
 * It serves recursive proofs too if they ask for recursion. If they ask for ORIGAMI_FINAL_EVM, it
 * is small, and serves just those proofs.
 * Whoever makes a key decides what it accepts, so take one only from a source that you trust as you
 * would the circuit's. */
ORIGAMI_CHECKED origami_status origami_verifier_save(origami_verifier *verifier,
                                                     origami_buffer *key, origami_error *error);
ORIGAMI_CHECKED origami_status origami_verifier_load(const uint8_t *key, size_t size,
                                                     const origami_options *options,
                                                     origami_verifier **verifier,
                                                     origami_error *error);
ORIGAMI_API void origami_verifier_free(origami_verifier *verifier);

/* A Solidity file, whose contract OrigamiVerifier takes the proofs of ORIGAMI_FINAL_EVM. The
 * verifier is from a circuit and a setup, or from a key for those proofs. */
ORIGAMI_CHECKED origami_status origami_verifier_solidity(origami_verifier *verifier,
                                                         origami_buffer *text,
                                                         origami_error *error);
/* Verifies such a proof, and gives the bytes of the call that makes the contract verify it. */
ORIGAMI_CHECKED origami_status origami_verifier_calldata(origami_verifier *verifier,
                                                         const uint8_t *proof, size_t size,
                                                         origami_buffer *call,
                                                         origami_error *error);

/* The statement is the verdict: it stays NULL unless the proof is valid. A valid proof shows only
 * its statement, so compare that with what you expect. A scheme, lookup or final proof that the
 * verifier's options set rejects proofs of any other. */
ORIGAMI_CHECKED origami_status origami_verify(origami_verifier *verifier, const uint8_t *proof,
                                              size_t size, origami_statement **statement,
                                              origami_error *error);

/* The digest that a recursive proof shows for this list. `parts` has one for each step, and may be
 * NULL where there is only part 0. `values` are all the steps' public values, end to end, in the
 * order in which a statement describes them. */
ORIGAMI_CHECKED origami_status origami_verifier_digest(origami_verifier *verifier,
                                                       const uint32_t *parts, size_t steps,
                                                       const origami_value *values, size_t count,
                                                       origami_value *digest, origami_error *error);

ORIGAMI_API void origami_statement_free(origami_statement *statement);
ORIGAMI_API uint64_t origami_statement_steps(const origami_statement *statement);
/* The digest of all the steps' parts and public values, or NULL unless the proof is recursive. */
ORIGAMI_API const origami_value *origami_statement_digest(const origami_statement *statement);
/* The name of a step's part. NULL past the last step, or if the proof shows only the digest. */
ORIGAMI_API const char *origami_statement_part(const origami_statement *statement, uint64_t step);
/* These three give NULL and a count of 0 where the statement has nothing of that name. With several
 * parts that can be so in a valid proof: its steps may all lack a chain. */
ORIGAMI_API const origami_value *origami_statement_public(const origami_statement *statement,
                                                          uint64_t step, const char *name,
                                                          size_t *count);
ORIGAMI_API const origami_value *origami_statement_start(const origami_statement *statement,
                                                         const char *chain, size_t *count);
ORIGAMI_API const origami_value *origami_statement_end(const origami_statement *statement,
                                                       const char *chain, size_t *count);
/* The statement for people to read, or as JSON. */
ORIGAMI_CHECKED origami_status origami_statement_describe(const origami_statement *statement,
                                                          bool json, origami_buffer *text,
                                                          origami_error *error);
/* ORIGAMI_FALSE unless all that the JSON gives matches. `name` stands for it in messages. */
ORIGAMI_CHECKED origami_status origami_statement_expect(const origami_statement *statement,
                                                        const char *json, size_t size,
                                                        const char *name, origami_error *error);
/* The same, with a warning if the JSON gives nothing to compare, so that any statement matches. */
ORIGAMI_CHECKED origami_status origami_statement_expect_with(const origami_statement *statement,
                                                             const char *json, size_t size,
                                                             const char *name,
                                                             const origami_options *options,
                                                             origami_error *error);

/* ---- The interactive form ----
 * The prover's bytes go out through `send`, and the verifier's come in through `receive`. Both
 * sides call `challenge` at the same places with the same labels, the prover after it has sent all
 * that the challenge must follow. The verifier's caller draws the value at random and passes it to
 * the prover's. A callback that returns false stops the work, with ORIGAMI_SYSTEM. */

typedef bool origami_send_fn(void *user, const uint8_t *bytes, size_t size);
typedef bool origami_receive_fn(void *user, uint8_t *bytes, size_t size);
typedef bool origami_draw_fn(void *user, const char *label, origami_value *challenge);

/* Call it before the first step. Such a prover folds one plain run, finishes once, with an empty
 * proof, and is of no more use after a failure. */
ORIGAMI_CHECKED origami_status origami_prover_interact(origami_prover *prover,
                                                       origami_send_fn *send,
                                                       origami_draw_fn *challenge, void *user,
                                                       origami_error *error);
/* The first `count` rows of a column of the accumulator: the steps so far, folded. */
ORIGAMI_CHECKED origami_status origami_prover_folded(const origami_prover *prover, uint32_t part,
                                                     const char *column, origami_value *values,
                                                     size_t count, origami_error *error);
ORIGAMI_CHECKED origami_status origami_verify_interactive(origami_verifier *verifier,
                                                          origami_receive_fn *receive,
                                                          origami_draw_fn *challenge, void *user,
                                                          origami_statement **statement,
                                                          origami_error *error);

/* ---- Files ---- */

/* A one-party KZG setup for up to `rows` rows. Its secret is wiped, but whoever verifies with it
 * trusts that this was so. */
ORIGAMI_CHECKED origami_status origami_setup(size_t rows, const origami_options *options,
                                             origami_buffer *bytes, origami_error *error);
/* What a file of any kind that Origami reads holds; for a circuit, also what a step costs. */
ORIGAMI_CHECKED origami_status origami_describe(const char *path, const origami_options *options,
                                                bool json, origami_buffer *text,
                                                origami_error *error);
/* What a file seems to be, by its start and its name: "circuit", "trace", "proof", "state", "key",
 * "setup", "cache", or "" for none of these. */
ORIGAMI_CHECKED origami_status origami_identify(const char *path, const char **kind,
                                                origami_error *error);
/* Does a file that starts with these bytes claim to be a key? Eight are enough. */
ORIGAMI_API bool origami_is_key(const uint8_t *bytes, size_t size);

#ifdef __cplusplus
}
#endif

#endif
