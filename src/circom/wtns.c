// A witness often comes through a pipe, so its sections are taken as they come, with no index.
#include "circom/wtns.h"

#include <string.h>

#include "field/vector.h"
#include "io/number.h"
#include "io/prime.h"
#include "io/sections.h"

enum { HEADER = 1, VALUES = 2, NEWEST_VERSION = 2 };

bool wtns_has_magic(const uint8_t *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "wtns", 4) == 0;
}

// With a NULL step, the values are only counted.
typedef struct {
    origami_step *step;
    size_t wires;
} witness;

static origami_status check_count(const stream *in, size_t count, witness *w, origami_error *err) {
    w->wires = count;
    if (!w->step || count == w->step->part->trace_rows + 1) {
        return ORIGAMI_OK;
    }
    return STREAM_FAULT(in, stream_offset(in), err,
                        "the witness has %zu values, and the circuit %zu wires: it belongs to "
                        "another circuit, or another build of this one",
                        count, w->step->part->trace_rows + 1);
}

static origami_status read_header(stream *in, size_t size, witness *w, origami_error *err) {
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
    return check_count(in, count, w, err);
}

static origami_status read_values(stream *in, size_t size, witness *w, origami_error *err) {
    size_t offset = stream_offset(in);
    if (size % FR_BYTES != 0) {
        return STREAM_FAULT(in, offset, err,
                            "the values take %zu bytes, which is no multiple of %d", size,
                            FR_BYTES);
    }
    TRY(check_count(in, size / FR_BYTES, w, err));
    if (!w->step) {
        return stream_skip(in, size, err);
    }
    fr constant;
    TRY(number_read_scalars(in, FR_BYTES, "wire", 0, &constant, 1, err));
    if (!fr_equal(constant, FR_ONE)) {
        return STREAM_FAULT(in, offset, err, "a witness starts with the constant 1, not with %s",
                            fr_decimal(constant).text);
    }
    return number_read_scalars(in, FR_BYTES, "wire", 1, w->step->columns[0], w->wires - 1, err);
}

static origami_status read_section(stream *in, sections_parser *parser, witness *w,
                                   origami_error *err) {
    size_t offset = stream_offset(in);
    const uint8_t *head;
    uint32_t type;
    section body;
    TRY(stream_view(in, SECTIONS_HEAD_BYTES, &head, err));
    TRY(sections_parse_head(parser, head, offset, &type, &body, err));
    return type == HEADER   ? read_header(in, body.size, w, err)
           : type == VALUES ? read_values(in, body.size, w, err)
                            : stream_skip(in, body.size, err);
}

static origami_status read_witness(stream *in, witness *w, origami_error *err) {
    size_t offset = stream_offset(in);
    sections_parser parser = {.name = in->name, .types = VALUES};
    const uint8_t *head;
    TRY(stream_view(in, SECTIONS_HEAD_BYTES, &head, err));
    TRY(sections_parse_start(&parser, head, offset, NEWEST_VERSION, err));
    while (parser.left > 0) {
        TRY(read_section(in, &parser, w, err));
    }
    if (!parser.seen[HEADER] || !parser.seen[VALUES]) {
        return STREAM_FAULT(in, offset, err, "the witness lacks %s",
                            parser.seen[HEADER] ? "section 2, the values"
                                                : "section 1, the header");
    }
    return ORIGAMI_OK;
}

origami_status wtns_read(stream *in, origami_step *step, origami_error *err) {
    if (!part_is_r1cs(step->part)) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: this is a .wtns file, which only a .r1cs circuit takes", in->name);
    }
    return read_witness(in, &(witness){.step = step}, err);
}

origami_status wtns_skip(stream *in, size_t *wires, origami_error *err) {
    witness w = {0};
    TRY(read_witness(in, &w, err));
    *wires = w.wires;
    return ORIGAMI_OK;
}

origami_status wtns_write(const origami_step *step, writer *out, origami_error *err) {
    if (!part_is_r1cs(step->part)) {
        return FAIL(err, ORIGAMI_INVALID, "only a step of a .r1cs circuit can be a .wtns file");
    }
    size_t wires = step->part->trace_rows + 1;
    write_bytes(out, "wtns", 4);
    write_u32(out, NEWEST_VERSION);
    write_u32(out, 2); // sections
    write_u32(out, HEADER);
    write_u64(out, FR_BYTES + 2 * sizeof(uint32_t));
    write_u32(out, FR_BYTES);
    write_bytes(out, &FR_MODULUS.p, FR_BYTES);
    write_u32(out, (uint32_t)wires);
    write_u32(out, VALUES);
    write_u64(out, wires * FR_BYTES);
    uint8_t *values = write_space(out, wires * FR_BYTES);
    if (values) {
        fr_encode(FR_ONE, values);
        vec_encode(values + FR_BYTES, step->columns[0], wires - 1);
    }
    return writer_status(out, err);
}
