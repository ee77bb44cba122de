// Relations as bytes: what their digest is taken of, and what keys store. See docs/formats/key.md.
#pragma once

#include "relation/relation.h"

// The gates' polynomials, and then the sums'.
MUST_CHECK origami_status relation_roots(const relation *rel, arena *owner, expr **roots,
                                         origami_error *err);

// Sets each relation's tables_digest, and the set's digest, which is that of its shape.
MUST_CHECK origami_status relation_set_digest(relation_set *set, origami_error *err);

// The shape is everything but the fixed data, of which it has the digest.
MUST_CHECK origami_status relation_write_shape(writer *out, const relation_set *set,
                                               origami_error *err);
void relation_write_tables(writer *out, const relation *rel);

// These check all that the verifier relies on to stay within bounds.
MUST_CHECK origami_status relation_read_shape(reader *in, arena *owner, relation_set *set,
                                              origami_error *err);
MUST_CHECK origami_status relation_read_tables(reader *in, arena *owner, relation *rel,
                                               origami_error *err);

// The pieces that saved circuits share.
void relation_write_cells(writer *out, const origami_cell *cells, size_t count);
void relation_write_short_scalars(writer *out, const fr *values, size_t count);
void relation_write_matrix(writer *out, const matrix *m);
MUST_CHECK origami_status relation_read_short_scalars(reader *in, size_t count, arena *owner,
                                                      const fr **values, origami_error *err);
MUST_CHECK origami_status relation_read_matrix(reader *in, size_t most_rows, arena *owner,
                                               matrix *m, origami_error *err);
