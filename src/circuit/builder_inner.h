// What the builder's files share.
#pragma once

#include "circuit/builder.h"

// Within a part.
enum {
    NAMES_OF_COLUMNS,
    NAMES_OF_PUBLICS,
    NAMES_OF_CHAINS,
    NAMES_OF_CHALLENGES,
    NAMES_OF_SHUFFLES
};
// Among the parts: the chains, and the shuffles across steps, have their spaces here too.
enum { NAMES_OF_PARTS = NAMES_OF_SHUFFLES + 1 };

// Replaces `*name` by the circuit's own copy.
MUST_CHECK origami_status builder_keep_name(builder *b, const char **name, origami_error *err);
// Fails if the name is empty or taken in this part. `what` is a noun for the message.
MUST_CHECK origami_status builder_claim_name(builder *b, unsigned space, const char *name,
                                             const char *what, origami_error *err);

// Counts operations that a pass is about to evaluate, so that a small file cannot keep it for
// hours.
MUST_CHECK origami_status builder_review(builder *b, double operations, const char *what,
                                         origami_error *err);

// The passes that end a part, in their order.
MUST_CHECK origami_status builder_assign_rounds(builder *b, origami_error *err);
MUST_CHECK origami_status builder_check_unusable_cells(builder *b, origami_error *err);
MUST_CHECK origami_status builder_check_constant_gates(builder *b, origami_error *err);
MUST_CHECK origami_status builder_warn_of_unread_columns(builder *b, origami_error *err);

// Once all parts have ended: a recurrence that is committed in the first pass across steps cannot
// start with a value that only the second pass computes.
MUST_CHECK origami_status builder_check_carries(builder *b, origami_error *err);
