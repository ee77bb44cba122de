#include "api/options.h"
#include "setup/srs.h"

origami_status origami_setup(size_t rows, const origami_options *options, origami_buffer *bytes,
                             origami_error *err) {
    SCRATCH_WRITER(out);
    options_in_force chosen;
    *bytes = (origami_buffer){0};
    TRY(options_begin(options, &chosen, err));
    PROGRESS_TO(chosen.progress);
    TRY(srs_write_new(rows, &out, err));
    return writer_hand_over(&out, bytes, err);
}
