// Where the points lie in a .ptau file of snarkjs.
#pragma once

#include "setup/layout.h"

// Checks the header and the sizes of the sections, but no point.
MUST_CHECK origami_status ptau_layout(const byte_source *file, srs_layout *layout,
                                      origami_error *err);
