// Where the points lie in a setup file of any format.
#pragma once

#include "io/sections.h"
#include "setup/srs.h"

// Offsets of runs of points, which lie in the file as they do in memory.
typedef struct {
    srs_facts facts;
    size_t g1_powers; // G1, tau G1, ...: 2 of them in our own file, else facts.rows
    size_t g2_powers; // G2, tau G2
    size_t lagrange;  // if prepared: the bases for 1 row, then for 2, 4, ... facts.rows
} srs_layout;

// For a format that has no sections, and whose rows give its size.
MUST_CHECK origami_status layout_require_size(const byte_source *file, const srs_layout *layout,
                                              size_t size, origami_error *err);
