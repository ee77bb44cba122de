// A witness often comes through a pipe, so its sections are taken as they come, with no index.
#include "format/wtns.h"

#include <string.h>

#include "format/number.h"
#include "format/prime.h"
#include "format/r1cs.h"

enum { HEADER = 1, VALUES = 2, NEWEST_VERSION = 2 };

bool is_wtns(const uint8_t *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "wtns", 4) == 0;
}

static origami_status check_count(const stream *in, size_t count, const part *p,
                                  origami_error *err) {
    if (count == p->trace_rows + 1) {
        return ORIGAMI_OK;
    }
    return STREAM_FAULT(in, stream_offset(in), err,
                        "the witness has %zu values, and the circuit %zu wires: it belongs to "
                        "another circuit, or another build of this one",
                        count, p->trace_rows + 1);
}

static origami_status read_header(stream *in, size_t size, const part *p, origami_error *err) {
    size_t offset = stream_offset(in);
    uint32_t prime_size;
    uint32_t count;
    const uint8_t *prime;
    TRY(stream_read(in, &prime_size, sizeof prime_size, err));
    TRY(stream_view(in, min_size(prime_size, MAX_PRIME_BYTES), &prime, err));
    if (prime_check(prime, prime_size, err) != ORIGAMI_OK) {
        error_prefix(err, "%s: offset %zu: ", in->name, offset);
        return ORIGAMI_INVALID;
    }
    TRY(stream_read(in, &count, sizeof count, err));
    if (size != stream_offset(in) - offset) {
        return STREAM_FAULT(in, offset, err, "the header has %zu bytes, not %zu", size,
                            stream_offset(in) - offset);
    }
    return check_count(in, count, p, err);
}

static origami_status read_values(stream *in, size_t size, origami_step *step, origami_error *err) {
    size_t offset = stream_offset(in);
    if (size % FR_BYTES != 0) {
        return STREAM_FAULT(in, offset, err,
                            "the values take %zu bytes, which is no multiple of %d", size,
                            FR_BYTES);
    }
    TRY(check_count(in, size / FR_BYTES, step->part, err));
    fr constant;
    TRY(stream_read_scalars(in, FR_BYTES, "wire", 0, &constant, 1, err));
    if (!fr_equal(constant, FR_ONE)) {
        return STREAM_FAULT(in, offset, err, "a witness starts with the constant 1, not with %s",
                            fr_decimal(constant).text);
    }
    return stream_read_scalars(in, FR_BYTES, "wire", 1, step->columns[0], step->part->trace_rows,
                               err);
}

static origami_status read_section(stream *in, origami_step *step, bool seen[VALUES + 1],
                                   origami_error *err) {
    size_t offset = stream_offset(in);
    uint32_t type;
    uint64_t size;
    TRY(stream_read(in, &type, sizeof type, err));
    TRY(stream_read(in, &size, sizeof size, err));
    if (type != HEADER && type != VALUES) {
        return stream_skip(in, size, err);
    }
    if (seen[type]) {
        return STREAM_FAULT(in, offset, err, "section %u appears twice", type);
    }
    seen[type] = true;
    return type == HEADER ? read_header(in, size, step->part, err)
                          : read_values(in, size, step, err);
}

// One column of the trace, and maps of it.
static bool is_from_r1cs(const part *p) {
    bool is = p->columns.count > 1 && p->columns.items[0].kind == COLUMN_WITNESS &&
              strcmp(p->columns.items[0].name, R1CS_COLUMN) == 0;
    for (size_t i = 1; is && i < p->columns.count; i++) {
        is = p->columns.items[i].kind == COLUMN_MAP;
    }
    return is;
}

origami_status wtns_read(stream *in, origami_step *step, origami_error *err) {
    size_t offset = stream_offset(in);
    if (!is_from_r1cs(step->part)) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: this is a .wtns file, which only a .r1cs circuit takes", in->name);
    }
    struct {
        uint32_t magic, version, sections;
    } head;
    TRY(stream_read(in, &head, sizeof head, err));
    if (head.version > NEWEST_VERSION) {
        return STREAM_FAULT(in, offset + sizeof head.magic, err,
                            "the .wtns file has version %u, and Origami reads up to %d",
                            head.version, NEWEST_VERSION);
    }
    bool seen[VALUES + 1] = {false};
    for (uint32_t i = 0; i < head.sections; i++) {
        TRY(read_section(in, step, seen, err));
    }
    if (!seen[HEADER] || !seen[VALUES]) {
        return STREAM_FAULT(in, offset, err, "the witness lacks %s",
                            seen[HEADER] ? "section 2, the values" : "section 1, the header");
    }
    return ORIGAMI_OK;
}
