// A pruned file, as Nova makes them, keeps only what KZG needs: the header up to its power, as many
// powers in G1 as rows, and two in G2.
#include "setup/ptau.h"

#include <string.h>

#include "setup/checks.h"

enum { PTAU_VERSION = 1 };
enum { HEADER = 1, G1_POWERS = 2, G2_POWERS = 3, CONTRIBUTIONS = 7, G1_LAGRANGE = 12 };

typedef struct {
    uint32_t element_bytes;
    uint8_t prime[FQ_BYTES];
    uint32_t power, ceremony_power;
} header;

static origami_status read_header(const sections *index, srs_facts *facts, origami_error *err) {
    const char *name = index->source.name;
    section body;
    header head = {0};
    TRY(sections_find(index, HEADER, "header", &body, err));
    TRY(byte_source_read(&index->source, body.start, &head, min_size(body.size, sizeof head), err));
    facts->format = body.size == offsetof(header, ceremony_power) ? SRS_PRUNED_PTAU : SRS_PTAU;
    if (facts->format == SRS_PTAU && body.size < sizeof head) {
        return FAIL(err, ORIGAMI_INVALID, "%s: offset %zu: the header has only %zu bytes", name,
                    body.start, body.size);
    }
    if (head.element_bytes != FQ_BYTES || memcmp(head.prime, &FQ_MODULUS.p, FQ_BYTES) != 0) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: offset %zu: it is for another curve%s, and Origami needs BN254 (bn128)",
                    name, body.start, head.element_bytes == 48 ? ", probably BLS12-381" : "");
    }
    if (head.power < 1 || head.power > SETUP_MOST_BITS) {
        return FAIL(err, ORIGAMI_INVALID, "%s: offset %zu: its power is %u, not from 1 to %d", name,
                    body.start + offsetof(header, power), head.power, SETUP_MOST_BITS);
    }
    facts->rows = (size_t)1 << head.power;
    return ORIGAMI_OK;
}

// Where a section of at least `least` bytes starts.
static origami_status find_start(const sections *index, uint32_t type, const char *what,
                                 size_t least, size_t *start, origami_error *err) {
    section body;
    TRY(sections_find(index, type, what, &body, err));
    if (body.size < least) {
        return FAIL(err, ORIGAMI_INVALID, "%s: offset %zu: the %s take %zu bytes, and need %zu",
                    index->source.name, body.start, what, body.size, least);
    }
    *start = body.start;
    return ORIGAMI_OK;
}

origami_status ptau_layout(const byte_source *file, srs_layout *layout, origami_error *err) {
    sections index;
    TRY(sections_index(file, "ptau", PTAU_VERSION, &index, err));
    *layout = (srs_layout){0};
    srs_facts *facts = &layout->facts;
    TRY(read_header(&index, facts, err));
    bool is_pruned = facts->format == SRS_PRUNED_PTAU;
    size_t g1_size = (is_pruned ? facts->rows : 2 * facts->rows - 1) * sizeof(g1_affine);
    size_t g2_size = (is_pruned ? 2 : facts->rows) * sizeof(g2_affine);
    TRY(find_start(&index, G1_POWERS, "powers in G1", g1_size, &layout->g1_powers, err));
    TRY(find_start(&index, G2_POWERS, "powers in G2", g2_size, &layout->g2_powers, err));
    if (is_pruned) {
        return ORIGAMI_OK;
    }
    facts->prepared = index.of_type[G1_LAGRANGE].start != 0;
    if (facts->prepared) {
        TRY(find_start(&index, G1_LAGRANGE, "Lagrange points", g1_size, &layout->lagrange, err));
    }
    size_t count_at;
    TRY(find_start(&index, CONTRIBUTIONS, "contributions", sizeof facts->contributions, &count_at,
                   err));
    return byte_source_read(file, count_at, &facts->contributions, sizeof facts->contributions,
                            err);
}
