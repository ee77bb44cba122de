#include "trace/from_inputs.h"

#include "base/parallel.h"

origami_status inputs_reader_open(origami_generator *generator, stream *source,
                                  inputs_reader **reader_made, origami_error *err) {
    NEW(source->owner, *reader_made, 1);
    inputs_reader *in = *reader_made;
    in->generator = generator;
    in->objects.text.source = source;
    NEW(source->owner, in->batch, GENERATOR_MAX_WORKERS);
    return ORIGAMI_OK;
}

void inputs_reader_close(inputs_reader *in) {
    if (!in) {
        return;
    }
    for (size_t i = 0; in->batch && i < GENERATOR_MAX_WORKERS; i++) {
        writer_free(&in->batch[i].copy);
    }
    text_lines_close(&in->objects.text);
}

static origami_status next_text(inputs_reader *in, json_object_text *text, origami_error *err) {
    text_lines *lines = &in->objects.text;
    TRY(lines->narrowed.data ? ORIGAMI_OK : text_lines_open(lines->source, lines, err));
    return json_objects_next(&in->objects, text, err);
}

static origami_status keep_text(inputs_reader *in, pending_step *next, origami_error *err) {
    writer_rewind(&next->copy, 0);
    write_bytes(&next->copy, next->text.text, next->text.size);
    next->text.text = next->copy.data;
    if (!next->wires) {
        NEW_RAW(in->objects.text.source->owner, next->wires, in->generator->calculator.wires);
    }
    return writer_status(&next->copy, err);
}

// A fault in reading waits its turn, behind the steps before it. A pipe's writer may be waiting for
// the first step's outcome, so a batch takes from a pipe only what has come.
static void read_batch(inputs_reader *in, unsigned width) {
    const stream *source = in->objects.text.source;
    for (bool has_more = true; has_more && in->count < width; in->count++) {
        pending_step *next = &in->batch[in->count];
        next->status = ORIGAMI_OK;
        if (in->count > 0) {
            next->status = next_text(in, &next->text, &next->fault);
        }
        if (next->status == ORIGAMI_OK && !next->text.text) {
            return;
        }
        next->status = next->status ? next->status : keep_text(in, next, &next->fault);
        has_more =
            next->status == ORIGAMI_OK &&
            (source->size > 0 || memchr(source->data + source->at, '}', stream_left(source)));
    }
}

static void make_pending(void *context, size_t index, size_t end, unsigned thread) {
    (void)end, (void)thread;
    inputs_reader *in = context;
    pending_step *step = &in->batch[index];
    if (step->status == ORIGAMI_OK) {
        step->status = generator_make(in->generator, (unsigned)index, in->objects.text.source->name,
                                      step->text, step->wires, &step->fault);
    }
}

static origami_status take_pending(inputs_reader *in, origami_step *step, origami_error *err) {
    const pending_step *next = &in->batch[in->taken];
    generator_deliver(in->generator, (unsigned)in->taken++, next->status ? NULL : next->wires);
    if (next->status != ORIGAMI_OK) {
        return FAIL(err, next->status, "%s", next->fault.message);
    }
    if (step) {
        memcpy(step->columns[0], next->wires, step->part->trace_rows * sizeof(fr));
    }
    return ORIGAMI_OK;
}

origami_status inputs_reader_next(inputs_reader *in, origami_step *step, bool *found,
                                  origami_error *err) {
    origami_generator *g = in->generator;
    TRY(step ? generator_check_step(g, step, err) : ORIGAMI_OK);
    if (in->taken == in->count) {
        in->taken = in->count = 0;
        TRY(next_text(in, &in->batch[0].text, err));
        if (!in->batch[0].text.text) {
            return ORIGAMI_OK;
        }
        if (!step) {
            g->next_step++;
            g->is_entering_known = false;
            *found = true;
            return ORIGAMI_OK;
        }
        unsigned width = generator_prepare(g);
        if (width == 1) {
            TRY(generator_make_next(g, in->objects.text.source->name, in->batch[0].text, step,
                                    err));
            *found = true;
            return ORIGAMI_OK;
        }
        read_batch(in, width);
        parallel_for(in->count, 1, make_pending, in);
    }
    TRY(take_pending(in, step, err));
    *found = true;
    return ORIGAMI_OK;
}
