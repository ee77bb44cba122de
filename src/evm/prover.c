// The transcript takes the context, the statement and the pair of points. Then come the step's
// rounds, and the succinct final proof that all its gates are 0. verifier.c is the other side.
// See docs/formats/evm.md#the-proof.
#include "evm/prover.h"

#include <string.h>

#include "base/progress.h"
#include "final/succinct.h"

origami_status evm_prove_matrices(const wrapper_program *w, writer *input, origami_error *err) {
    SCRATCH(scratch);
    reader in = reader_of(input->data, input->size, "the recursive proof");
    machine *m;
    closing_result shown;
    if (w->matrix_count == 0) {
        return ORIGAMI_OK;
    }
    TRY(machine_new(&in, &scratch, &m, err));
    TRY(closing_verify(m, w->setup, w->keys, &shown, err));
    for (size_t i = 0; i < w->matrix_count; i++) {
        TRY(matrix_circuit_prove(&w->matrices[i], &shown.later, input, err));
    }
    TRY(m->exhausted ? OUT_OF_MEMORY(err) : ORIGAMI_OK);
    return writer_status(input, err);
}

static void send_statement(const machine *m, const point_var pair[2], transcript *t) {
    for (size_t i = WRAPPER_STEPS; i < m->publics.count; i++) {
        transcript_send_scalars(t, "statement", (fr[]){machine_value(m, m->publics.items[i])}, 1);
    }
    for (size_t i = 0; i < 2; i++) {
        g1 point = g1_from_affine(&m->points.items[pair[i]].value);
        transcript_send_points(t, "pair", &point, 1);
    }
}

static origami_status send_rounds(evm_circuit *c, const instance_layout *layout, relaxed *x,
                                  transcript *t, origami_error *err) {
    SCRATCH(scratch);
    const relation *rel = layout->rel;
    const recipe_list *recipes = c->relations.recipe_lists;
    protocol unblinded = {0}; // for its short key: the instance's blinding factors are 0
    fold_context context = {.protocol = &unblinded, .layout = layout, .key = c->key};
    recipe_workspace work = {&c->memory, x->columns, x->scalars + SCALAR_CHALLENGES, NULL, false};
    TRY(short_key_new(0, &scratch, &unblinded.shorts, err));
    NEW(&scratch, work.sparse_forms, rel->columns.count);
    for (uint32_t round = 0; round < rel->rounds; round++) {
        progress_report("Committing to the wrapping circuit", round, rel->rounds);
        for (size_t i = 0; i < recipes->all.count; i++) {
            const recipe *r = &recipes->all.items[i];
            TRY(r->round == round ? r->fill(r->data, &work, err) : ORIGAMI_OK);
        }
        TRY(fold_send_columns(&context, x, round, work.sparse_forms, t, err));
        for (size_t i = 0; i < rel->challenges.count; i++) {
            if (rel->challenges.items[i].round == round) {
                work.challenges[i] = transcript_hash_challenge(t, "lookup");
            }
        }
    }
    return ORIGAMI_OK;
}

static origami_status prove_filled(evm_circuit *c, const origami_step *step, transcript *t,
                                   origami_error *err) {
    SCRATCH(scratch);
    instance_layout layout = layout_of(c->relations.set.parts, ORIGAMI_SCHEME_ORIGAMI);
    size_t given = step->part->columns.count;
    relaxed x;
    TRY(relaxed_new(&layout, given, &scratch, &x, err));
    memcpy((void *)x.columns, (const void *)step->columns, given * sizeof(fr *));
    x.live = layout.rel->rows;
    x.scalars[SCALAR_U] = FR_ONE;
    TRY(send_rounds(c, &layout, &x, t, err));

    claim plain = {.layout = &layout, .rel = layout.rel, .scalars = x.scalars, .is_plain = true};
    fr *unused;
    TRY(claim_read_ties(&x, &scratch, &plain, err));
    TRY(claim_combine_gates(&plain, t, &scratch, &unused, err));
    return succinct_prove(&plain, &x, NULL, c->key, t, err);
}

origami_status evm_prove_step(evm_circuit *c, const machine *m, const point_var pair[2],
                              writer *out, origami_error *err) {
    channel wire = {.out = out};
    transcript t;
    origami_step *step;
    transcript_start_with(&t, TRANSCRIPT_KECCAK, &wire, "evm");
    transcript_bind_digest(&t, "context", c->context);
    send_statement(m, pair, &t);
    progress_report("Filling the wrapping circuit", 0, 0);
    TRY(step_new(c->rows.circuit, 0, &step, err));
    origami_status status = machine_circuit_fill(&c->rows, m, step, err);
    status = status == ORIGAMI_OK ? prove_filled(c, step, &t, err) : status;
    arena_free(&step->memory);
    return status == ORIGAMI_OK ? channel_flush(&wire, err) : status;
}

static origami_status require_all_chains(const prover *p, origami_error *err) {
    const relation_set *set = p->protocol.set;
    for (size_t i = 0; i < set->chains.count; i++) {
        if (!p->run.chains[i].present) {
            return FAIL(err, ORIGAMI_INVALID,
                        "no step has the chain '%s', and the contract takes a start and an end for "
                        "every chain: add a step that has it",
                        set->chains.items[i].name);
        }
    }
    return ORIGAMI_OK;
}

origami_status evm_finish(recursive_prover *p, evm_size size, evm_bases bases, writer *out,
                          origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_WRITER(recursive);
    SCRATCH_WRITER(input);
    SCRATCH_EVM_CIRCUIT(c);
    TRY(require_all_chains(p->user, err));
    TRY(recursive_finish(p, &recursive, err));
    size_t shown = 1 + p->run.list.size; // what it shows, and the list
    write_bytes(&input, recursive.data + shown, recursive.size - shown);
    TRY(writer_status(&input, err));
    TRY(evm_circuit_init(&c, &p->setup, bases, err));
    TRY(evm_prove_matrices(&c.program, &input, err));

    reader in = reader_of(input.data, input.size, "the recursive proof");
    machine *m;
    point_var pair[2];
    TRY(machine_new(&in, &scratch, &m, err));
    TRY(wrapper_run(m, &c.program, pair, err));
    TRY(machine_status(m, err));
    TRY(evm_circuit_lay_out(&c, size.rows, bases, err));
    return evm_prove_step(&c, m, pair, out, err);
}
