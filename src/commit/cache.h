// Derived bases, kept in $XDG_CACHE_HOME/origami or ~/.cache/origami. Nothing here can fail: a
// cache that is damaged, swapped or unwritable costs only the time to derive the bases again.
#pragma once

#include "base/envelope.h"
#include "curve/g1.h"

// Counts are powers of two, and fewer points than this are never cached.
enum { CACHE_LEAST_POINTS = 1024 };

// `origin` is a digest of all that determines the points, but for their count. After a miss,
// `points` holds rubbish.
MUST_CHECK bool cache_load(const origami_digest *origin, g1_affine *points, size_t count);
void cache_store(const origami_digest *origin, const g1_affine *points, size_t count);
