// Remembering the last step of a run, so that whoever goes on with it can find the place.
#include "api/prover.h"
#include "circuit/fingerprint.h"

void origami_prover_mark_last(origami_prover *self, const origami_step *step) {
    self->core.run.last_step = self->core.run.steps > 0 ? fingerprint_of(step) : 0;
}

origami_status origami_prover_check_last(const origami_prover *self, const origami_step *step,
                                         bool *is_known, origami_error *err) {
    uint64_t last = self->core.run.last_step;
    *is_known = last != 0;
    return *is_known && last != fingerprint_of(step)
               ? FAIL(err, ORIGAMI_FALSE, "this is not the last step of the run")
               : ORIGAMI_OK;
}
