// Where the points lie in a .ptau file of snarkjs.
#pragma once

#include "io/sections.h"
#include "setup/srs.h"

// Offsets of runs of points, which lie in the file as they do in memory.
typedef struct {
    srs_facts facts;
    size_t g1_powers; // G1, tau G1, ...: 2 of them, or facts.rows in a ceremony's file
    size_t g2_powers; // G2, tau G2
    size_t lagrange;  // if prepared: the bases for 1 row, then for 2, 4, ... facts.rows
} srs_layout;

// Checks the header and the sizes of the sections, but no point.
MUST_CHECK origami_status ptau_layout(const byte_source *file, srs_layout *layout,
                                      origami_error *err);
