// Arguments that stand for many: @LIST, a text file with one on each line.
#pragma once

#include "message.h"

typedef origami_status list_entry_fn(void *user, const char *entry, origami_error *err);

// Gives `take` each entry of the list, or else the argument itself.
origami_status list_expand(const char *argument, list_entry_fn *take, void *user,
                           origami_error *err);
