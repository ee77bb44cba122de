#include "transcript/transcript.h"

origami_status channel_read(channel *from, void *bytes, size_t size, origami_error *err) {
    if (!from->receive) {
        return read_bytes(from->in, bytes, size, err);
    }
    if (size > 0 && !from->receive(from->user, bytes, size)) {
        return FAIL(err, ORIGAMI_SYSTEM, "the receive callback failed");
    }
    return ORIGAMI_OK;
}

origami_status channel_flush(channel *to, origami_error *err) {
    if (!to->out) {
        return ORIGAMI_OK;
    }
    TRY(writer_status(to->out, err));
    if (to->send && to->out->size > 0) {
        if (!to->send(to->user, to->out->data, to->out->size)) {
            return FAIL(err, ORIGAMI_SYSTEM, "the send callback failed");
        }
        writer_rewind(to->out, 0);
    }
    return ORIGAMI_OK;
}
