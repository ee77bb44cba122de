#include "setup/layout.h"

origami_status layout_require_size(const byte_source *file, const srs_layout *layout, size_t size,
                                   origami_error *err) {
    if (file->size != size) {
        return FAIL(
            err, ORIGAMI_INVALID,
            "%s: the setup is damaged or cut short: it has %zu bytes, and %zu rows take %zu",
            file->name, file->size, layout->facts.rows, size);
    }
    return ORIGAMI_OK;
}
