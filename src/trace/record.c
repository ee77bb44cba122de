#include "trace/record.h"

#include <string.h>

#include "base/envelope.h"
#include "field/vector.h"
#include "io/number.h"

enum { MAX_NAME_BYTES = 1 << 16 };

static size_t least_width(const u256 *integers, size_t count) {
    uint64_t low = 0;
    uint64_t high = 0;
    for (size_t i = 0; i < count; i++) {
        low |= integers[i].limb[0];
        high |= integers[i].limb[1] | integers[i].limb[2] | integers[i].limb[3];
    }
    size_t width = 1;
    while (width < sizeof low && low >> 8 * width != 0) {
        width *= 2;
    }
    return high != 0 ? FR_BYTES : width;
}

static void write_column(const char *name, const u256 *integers, size_t count, writer *out) {
    size_t width = least_width(integers, count);
    write_string(out, name);
    write_u8(out, (uint8_t)width);
    uint8_t *bytes = write_space(out, count * width);
    for (size_t i = 0; bytes && i < count; i++) {
        memcpy(bytes + i * width, &integers[i], width);
    }
}

origami_status trace_record_write(const origami_step *step, writer *out, origami_error *err) {
    const part *p = step->part;
    uint32_t columns = 0;
    for (size_t i = 0; i < p->columns.count; i++) {
        columns += column_is_from_trace(&p->columns.items[i]);
    }
    envelope_begin(out, FILE_TRACE);
    write_u32(out, (uint32_t)p->trace_rows);
    write_u32(out, columns);

    SECRET_SCRATCH(scratch);
    u256 *integers;
    NEW_RAW(&scratch, integers, p->trace_rows);
    for (size_t i = 0; i < p->columns.count; i++) {
        if (column_is_from_trace(&p->columns.items[i])) {
            vec_encode((uint8_t *)integers, step->columns[i], p->trace_rows);
            write_column(p->columns.items[i].name, integers, p->trace_rows, out);
        }
    }
    return writer_status(out, err);
}

origami_status trace_record_head(stream *in, trace_record_header *head, origami_error *err) {
    uint8_t start[ENVELOPE_BYTES];
    TRY(stream_read(in, start, sizeof start, err));
    reader envelope = reader_of(start, sizeof start, in->name);
    TRY(envelope_open(&envelope, FILE_TRACE, err));
    return stream_read(in, head, sizeof *head, err);
}

origami_status trace_record_name(stream *in, const char **name, uint32_t *length,
                                 origami_error *err) {
    size_t offset = stream_offset(in);
    TRY(stream_read(in, length, sizeof *length, err));
    if (*length > MAX_NAME_BYTES) {
        return STREAM_FAULT(in, offset, err,
                            "a column's name cannot have %u bytes: did the column before it have "
                            "one value for each row, of the width that it declared?",
                            *length);
    }
    const uint8_t *bytes;
    TRY(stream_view(in, *length, &bytes, err));
    *name = (const char *)bytes;
    return ORIGAMI_OK;
}

origami_status trace_record_width(stream *in, uint8_t *width, origami_error *err) {
    TRY(stream_read(in, width, sizeof *width, err));
    if (*width != 1 && *width != 2 && *width != 4 && *width != 8 && *width != FR_BYTES) {
        return STREAM_FAULT(in, stream_offset(in) - 1, err,
                            "a value's width is 1, 2, 4, 8 or 32 bytes, not %u", *width);
    }
    return ORIGAMI_OK;
}

typedef struct {
    stream *in;
    const wanted_columns *wanted;
    origami_step *step;
    extra_columns *extra;
    bool *taken; // by column
} record;

// Reads a name. Its column is ORIGAMI_NONE if it is an extra one.
static origami_status read_name(record *r, uint32_t *number, origami_error *err) {
    size_t offset = stream_offset(r->in);
    uint32_t length;
    const char *name;
    TRY(trace_record_name(r->in, &name, &length, err));
    *number = wanted_find(r->wanted, name, length);
    if (*number == ORIGAMI_NONE || !r->wanted->columns.items[*number].is_wanted) {
        extra_columns_add(r->extra, name, length);
        *number = ORIGAMI_NONE;
    } else if (r->taken[*number]) {
        return STREAM_FAULT(r->in, offset, err, "the step has the column '%s' twice",
                            r->wanted->columns.items[*number].name);
    }
    return ORIGAMI_OK;
}

static origami_status read_column(record *r, origami_error *err) {
    size_t rows = r->step->part->trace_rows;
    uint32_t number;
    uint8_t width;
    TRY(read_name(r, &number, err));
    TRY(trace_record_width(r->in, &width, err));
    if (number == ORIGAMI_NONE) {
        return stream_skip(r->in, rows * width, err);
    }
    r->taken[number] = true;
    origami_status status =
        number_read_scalars(r->in, width, "row", 0, r->step->columns[number], rows, err);
    if (status != ORIGAMI_OK) {
        error_append(err, " (column '%s')", r->wanted->columns.items[number].name);
    }
    return status;
}

origami_status trace_record_read(stream *in, const wanted_columns *wanted, origami_step *step,
                                 extra_columns *extra, origami_error *err) {
    size_t offset = stream_offset(in);
    trace_record_header head;
    TRY(trace_record_head(in, &head, err));
    if (head.rows != step->part->trace_rows) {
        return STREAM_FAULT(in, offset, err, "the step has %u rows, and the circuit takes %zu",
                            head.rows, step->part->trace_rows);
    }

    SCRATCH(scratch);
    record r = {in, wanted, step, extra, NULL};
    NEW(&scratch, r.taken, wanted->columns.count);
    for (uint32_t i = 0; i < head.columns; i++) {
        TRY(read_column(&r, err));
    }
    const char *missing = wanted_first_missing(wanted, r.taken);
    return missing ? STREAM_FAULT(in, offset, err, "the step lacks the column '%s'", missing)
                   : ORIGAMI_OK;
}
