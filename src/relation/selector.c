// Row ranges become fixed columns of ones and zeros, one for each distinct list of ranges.
// See docs/protocol.md#relations.
#include <string.h>

#include "relation/batch.h"
#include "relation/lowering.h"

typedef struct {
    const lowering *l;
    row_set rows;
} selector_key;

static bool is_selector(const void *context, uint32_t item) {
    const selector_key *key = context;
    row_set other = key->l->selectors.items[item].rows;
    return other.count == key->rows.count &&
           memcmp(other.ranges, key->rows.ranges, other.count * sizeof *other.ranges) == 0;
}

enum { MOST_RANGES_NAMED = 3 };

// For people: "rows(0, 4..7)", or with many ranges, "rows(0, 4..7, ...)".
static origami_status name_rows(lowering *l, row_set rows, const char **name, origami_error *err) {
    SCRATCH_WRITER(text);
    for (size_t i = 0; i < min_size(rows.count, MOST_RANGES_NAMED); i++) {
        origami_rows range = rows.ranges[i];
        write_text(&text, i == 0 ? "rows(%u" : ", %u", range.first);
        if (range.last > range.first) {
            write_text(&text, "..%u", range.last);
        }
        if (range.last > range.first && range.stride > 1) {
            write_text(&text, " by %u", range.stride);
        }
    }
    write_text(&text, rows.count > MOST_RANGES_NAMED ? ", ...)" : ")");
    TRY(writer_status(&text, err));
    return arena_string(l->owner, (const char *)text.data, text.size, name, err);
}

static origami_status make_selector(lowering *l, row_set rows, row_selector *made,
                                    origami_error *err) {
    relation *rel = l->rel;
    TRY(memory_require((double)(rel->columns.count + 1) * (double)rel->rows * sizeof(fr),
                       "this circuit, with a column for each of its row ranges,", err));
    fr *values;
    origami_rows *ranges;
    NEW(l->owner, values, rel->rows);
    NEW(l->owner, ranges, rows.count);
    for (size_t i = 0; i < rows.count; i++) {
        ranges[i] = rows.ranges[i];
        for (size_t row = ranges[i].first; row <= ranges[i].last; row += ranges[i].stride) {
            values[row] = FR_ONE;
        }
    }
    *made = (row_selector){.rows = {ranges, rows.count}, .column = EXPR_ONE};
    TRY(row_span_of_support(values, rel->rows, l->owner, &made->span, err));
    if (made->span.count == rel->rows) {
        arena_release(l->owner, values);
        return ORIGAMI_OK;
    }
    relation_column added = {.role = ROLE_FIXED, .values = values};
    TRY(name_rows(l, rows, &added.name, err));
    made->column = expr_fixed(l->g, (uint32_t)rel->columns.count, 0);
    PUSH(l->owner, rel->columns, added);
    return ORIGAMI_OK;
}

origami_status lowering_selector(lowering *l, row_set rows, row_selector *out, origami_error *err) {
    uint64_t hash = hash_bytes(0, rows.ranges, rows.count * sizeof *rows.ranges);
    uint32_t found = index_find(&l->known_selectors, hash, is_selector, &(selector_key){l, rows});
    if (found != ORIGAMI_NONE) {
        *out = l->selectors.items[found];
        return ORIGAMI_OK;
    }
    TRY(make_selector(l, rows, out, err));
    PUSH(l->owner, l->selectors, *out);
    return index_add(&l->known_selectors, l->owner, hash, (uint32_t)l->selectors.count - 1, err);
}

origami_status lowering_range_selector(lowering *l, size_t first, size_t last, expr *out,
                                       origami_error *err) {
    row_selector found;
    TRY(lowering_selector(l, (row_set){&(origami_rows){(uint32_t)first, (uint32_t)last, 1}, 1},
                          &found, err));
    *out = found.column;
    return ORIGAMI_OK;
}
