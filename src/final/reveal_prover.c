// Sends every committed column of the masked instance. They are uniformly random, so they tell
// nothing of the steps.
// See docs/protocol.md#the-final-proof.
#include "final/reveal.h"

void reveal_prove(const claim *c, const relaxed *masked, transcript *t) {
    for (size_t i = 0; i < c->rel->columns.count; i++) {
        if (c->rel->columns.items[i].role == ROLE_COMMITTED) {
            transcript_send_scalars(t, "column", masked->columns[i], c->rel->rows);
        }
    }
}
