#include "circuit/tuples.h"

typedef struct {
    const tuple_index *index;
    const fr *const *columns;
    size_t row;
} tuple_key;

static uint64_t hash_tuple(const fr *const *columns, size_t width, size_t row) {
    uint64_t hash = 0;
    for (size_t i = 0; i < width; i++) {
        const uint64_t *limb = columns[i][row].limb;
        hash = hash_word(hash, limb[0] + 3 * limb[1] + 5 * limb[2] + 7 * limb[3]);
    }
    return hash;
}

static bool is_tuple(const void *context, uint32_t item) {
    const tuple_key *key = context;
    for (size_t i = 0; i < key->index->width; i++) {
        if (!fr_equal(key->index->columns[i][item], key->columns[i][key->row])) {
            return false;
        }
    }
    return true;
}

uint32_t tuple_index_find(const tuple_index *index, const fr *const *columns, size_t row) {
    return index_find(&index->rows, hash_tuple(columns, index->width, row), is_tuple,
                      &(tuple_key){index, columns, row});
}

origami_status tuple_index_build(const fr *const *columns, size_t width, size_t rows, arena *owner,
                                 tuple_index *index, origami_error *err) {
    *index = (tuple_index){.columns = columns, .width = width};
    for (size_t row = 0; row < rows; row++) {
        uint64_t hash = hash_tuple(columns, width, row);
        if (index_find(&index->rows, hash, is_tuple, &(tuple_key){index, columns, row}) ==
            ORIGAMI_NONE) {
            TRY(index_add(&index->rows, owner, hash, (uint32_t)row, err));
        }
    }
    return ORIGAMI_OK;
}
