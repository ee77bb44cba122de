// Where the points lie in a file from halo2's ParamsKZG::write.
#pragma once

#include "setup/layout.h"

enum { HALO2_START_BYTES = sizeof(uint32_t) + sizeof(fq) };

// The file has no magic, but it starts with a small number and the generator.
bool halo2_is_setup(const uint8_t *start, size_t size);
// `start` is what halo2_is_setup accepted. Checks the file's size, but no point.
MUST_CHECK origami_status halo2_layout(const uint8_t *start, const byte_source *file,
                                       srs_layout *layout, origami_error *err);
