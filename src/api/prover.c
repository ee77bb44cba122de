// Folding and finishing: the order in which the public calls may come.
#include "api/prover.h"

#include <string.h>

#include "base/parallel.h"
#include "evm/prover.h"
#include "field/vector.h"
#include "final/proof.h"
#include "final/sumcheck.h"
#include "fold/header.h"
#include "fold/multiples.h"

origami_status prover_enter(const origami_prover *self, const origami_step *step,
                            origami_error *err) {
    if (self->spent) {
        return FAIL(err, ORIGAMI_INVALID, "this interactive prover has finished or failed");
    }
    TRY(self->recursion ? recursive_require_whole(self->recursion, err) : ORIGAMI_OK);
    if (step && step->circuit != self->core.circuit) {
        return FAIL(err, ORIGAMI_INVALID, "the step was made for another circuit");
    }
    parallel_use(self->threads);
    return ORIGAMI_OK;
}

origami_status prover_refuse_interactive(const origami_prover *self, const char *action,
                                         origami_error *err) {
    return self->core.wire.send
               ? FAIL(err, ORIGAMI_INVALID, "an interactive prover cannot %s", action)
               : ORIGAMI_OK;
}

origami_status origami_prover_fold(origami_prover *self, origami_step *step, origami_error *err) {
    prover *p = &self->core;
    TRY(prover_enter(self, step, err));
    if (p->circuit->across && p->run.run_steps == 0) {
        return FAIL(err, ORIGAMI_INVALID,
                    "this circuit works across steps: preview them all, and seal, before folding");
    }
    if (p->circuit->across && p->previews_used == p->previews.count) {
        return FAIL(err, ORIGAMI_INVALID, "the second pass has more steps than the first");
    }
    origami_status status =
        self->recursion ? recursive_fold(self->recursion, step, err) : prover_fold(p, step, err);
    self->spent = status != ORIGAMI_OK && p->wire.send;
    return status;
}

uint64_t origami_prover_steps(const origami_prover *self) {
    return self->core.run.steps;
}

static origami_status check_whole_run(const prover *p, origami_error *err) {
    if (p->run.steps == 0) {
        return FAIL(err, ORIGAMI_INVALID, "there is no step to prove");
    }
    if (p->circuit->across && p->run.steps != p->run.run_steps) {
        return FAIL(err, ORIGAMI_INVALID, "the first pass had %llu steps, and the second has %llu",
                    (unsigned long long)p->run.run_steps, (unsigned long long)p->run.steps);
    }
    for (size_t i = 0; p->check && i < p->protocol.set->tallies.count; i++) {
        if (!fr_is_zero(p->run.tallies[i].value)) {
            return FAIL(err, ORIGAMI_FALSE,
                        "shuffle '%s': its sides differ across the steps; checking the traces "
                        "shows in which tuple",
                        p->protocol.set->tallies.items[i].name);
        }
    }
    return ORIGAMI_OK;
}

static origami_status get_bases(void *from, size_t rows, const commit_key **key,
                                origami_error *err) {
    origami_prover *self = from;
    TRY(bases_get(&self->bases, rows, &self->core.memory, key, err));
    if (!bases_same_commitments(&(*key)->scheme, &self->core.parts->context.key->scheme)) {
        return FAIL(err, ORIGAMI_INVALID, "%s has changed since it was first read",
                    self->bases.srs);
    }
    return ORIGAMI_OK;
}

static origami_status close_recursive(origami_prover *self, writer *out, origami_error *err) {
    return self->final == ORIGAMI_FINAL_EVM
               ? evm_finish(self->recursion, self->evm, (evm_bases){get_bases, self}, out, err)
               : recursive_finish(self->recursion, out, err);
}

origami_status origami_prover_finish(origami_prover *self, origami_buffer *proof,
                                     origami_error *err) {
    SCRATCH_WRITER(out);
    prover *p = &self->core;
    channel wire = {.out = &out};
    proof_form form = {.final = self->final};
    PROGRESS_TO(self->progress);
    *proof = (origami_buffer){0};
    TRY(prover_enter(self, NULL, err));
    TRY(check_whole_run(p, err));
    if (p->wire.send) {
        wire = p->wire;
        self->spent = true;
    } else {
        form.by_sumcheck = sumcheck_serves(&p->protocol, self->final);
        envelope_begin_version(&out, FILE_PROOF,
                               form.by_sumcheck ? SUMCHECK_PROOF_VERSION : FORMAT_VERSION);
        header_write(&out, &p->protocol, self->final, p->run.steps);
        write_bytes(&out, p->run.records.data, self->recursion ? 0 : p->run.records.size);
    }
    multiples_release(p);
    TRY(self->recursion ? close_recursive(self, &out, err) : proof_close(p, form, &wire, err));
    return writer_hand_over(&out, proof, err);
}

static origami_status require_first_pass(const prover *p, origami_error *err) {
    if (!p->circuit->across) {
        return FAIL(err, ORIGAMI_INVALID,
                    "this circuit has nothing across steps, and takes one pass");
    }
    if (p->run.run_steps > 0) {
        return FAIL(err, ORIGAMI_INVALID, "the first pass is over");
    }
    return ORIGAMI_OK;
}

origami_status origami_prover_preview(origami_prover *self, origami_step *step,
                                      origami_digest *digest, origami_error *err) {
    origami_digest unwanted;
    TRY(prover_enter(self, step, err));
    TRY(require_first_pass(&self->core, err));
    return prover_preview(&self->core, step, digest ? digest : &unwanted, err);
}

origami_status origami_prover_seal(origami_prover *self, const origami_digest *digests,
                                   size_t count, origami_error *err) {
    prover *p = &self->core;
    TRY(require_first_pass(p, err));
    count = digests ? count : p->previews.count;
    if (count == 0) {
        return FAIL(err, ORIGAMI_INVALID, "there is no step to prove");
    }
    digests = digests ? digests : p->previews.items;
    if (self->recursion) {
        return recursive_seal(self->recursion, digests, count, err);
    }
    prover_seal(p, digests, count);
    return ORIGAMI_OK;
}

origami_status origami_prover_skip(origami_prover *self, origami_step *step, origami_error *err) {
    prover *p = &self->core;
    TRY(prover_enter(self, step, err));
    if (p->run.steps > 0 || (p->run.run_steps == 0 && p->previews.count > 0)) {
        return FAIL(err, ORIGAMI_INVALID, "steps can be skipped only ahead of the prover's own");
    }
    return prover_skip(p, step, err);
}

origami_status origami_prover_interact(origami_prover *self, origami_send_fn *send,
                                       origami_draw_fn *draw, void *user, origami_error *err) {
    prover *p = &self->core;
    if (self->recursion) {
        return FAIL(err, ORIGAMI_INVALID, "a recursive prover has no interactive form");
    }
    if (p->circuit->across || p->run.steps > 0 || p->wire.send) {
        return FAIL(
            err, ORIGAMI_INVALID,
            "the interactive form needs a new prover, and a circuit with nothing across steps");
    }
    envelope_begin(&p->run.records, FILE_PROOF);
    header_write(&p->run.records, &p->protocol, self->final, 0);
    p->wire = (channel){.out = &p->run.records, .send = send, .draw = draw, .user = user};
    origami_status status = channel_flush(&p->wire, err);
    self->spent = status != ORIGAMI_OK;
    return status;
}

origami_status origami_prover_folded(const origami_prover *self, uint32_t part_number,
                                     const char *name, origami_value *values, size_t count,
                                     origami_error *err) {
    const prover *p = &self->core;
    if (part_number >= p->relations.set.count || p->run.accumulators[part_number].live == 0) {
        return FAIL(err, ORIGAMI_INVALID, "no step of part %u has been folded", part_number);
    }
    const relation *rel = &p->relations.set.parts[part_number];
    for (size_t i = 0; i < rel->columns.count && count <= rel->rows; i++) {
        if (strcmp(rel->columns.items[i].name, name) == 0) {
            vec_encode((uint8_t *)values, p->run.accumulators[part_number].columns[i], count);
            return ORIGAMI_OK;
        }
    }
    return FAIL(err, ORIGAMI_INVALID, "there is no column '%s' with %zu rows", name, count);
}
