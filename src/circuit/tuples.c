#include "circuit/tuples.h"

#include "base/parallel.h"
#include "field/vector.h"

enum { HASH_GRAIN = 4096, NUMBERS_AT_ONCE = 128 };

typedef struct {
    const tuple_index *index;
    const tuple_columns *of;
    size_t row;
} tuple_key;

INLINE const fr *place_of(const tuple_columns *of, size_t place, size_t row) {
    return &of->columns[place]
                       [of->rotations ? (row + of->rotations[place]) & (of->length - 1) : row];
}

static uint64_t hash_tuple(const tuple_columns *of, size_t row) {
    uint64_t hash = 0;
    for (size_t i = 0; i < of->width; i++) {
        const uint64_t *limb = place_of(of, i, row)->limb;
        hash = hash_word(hash, limb[0] + 3 * limb[1] + 5 * limb[2] + 7 * limb[3]);
    }
    return hash;
}

static bool is_tuple(const void *context, uint32_t item) {
    const tuple_key *key = context;
    for (size_t i = 0; i < key->of->width; i++) {
        if (!fr_equal(*place_of(&key->index->table, i, item), *place_of(key->of, i, key->row))) {
            return false;
        }
    }
    return true;
}

uint32_t tuple_index_find(const tuple_index *index, const fr *const *columns, size_t row) {
    tuple_columns of = {.columns = columns, .width = index->table.width};
    return index_find(&index->rows, hash_tuple(&of, row), is_tuple, &(tuple_key){index, &of, row});
}

static void find_in_range(size_t end, const fr *values, size_t count, uint32_t *found) {
    u256 numbers[NUMBERS_AT_ONCE];
    vec_encode((uint8_t *)numbers, values, count);
    for (size_t i = 0; i < count; i++) {
        const uint64_t *limb = numbers[i].limb;
        found[i] =
            (limb[1] | limb[2] | limb[3]) == 0 && limb[0] < end ? (uint32_t)limb[0] : ORIGAMI_NONE;
    }
}

void tuple_index_find_many(const tuple_index *index, const fr *const *columns, size_t first,
                           size_t count, uint32_t *found) {
    for (size_t i = 0; index->is_range && i < count; i += NUMBERS_AT_ONCE) {
        find_in_range(index->rows.count, columns[0] + first + i,
                      min_size(NUMBERS_AT_ONCE, count - i), found + i);
    }
    for (size_t i = 0; !index->is_range && i < count; i++) {
        found[i] = tuple_index_find(index, columns, first + i);
    }
}

typedef struct {
    const tuple_columns *of;
    uint32_t *hashes;
} hash_job;

static void hash_rows(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const hash_job *job = context;
    for (size_t row = begin; row < end; row++) {
        job->hashes[row] = (uint32_t)hash_tuple(job->of, row);
    }
}

static bool is_range(const tuple_index *index) {
    size_t row = 0;
    for (fr number = FR_ZERO; index->table.width == 1 && row < index->rows.count &&
                              fr_equal(*place_of(&index->table, 0, row), number);
         row++) {
        number = fr_add(number, FR_ONE);
    }
    return row > 0 && row == index->rows.count;
}

origami_status tuple_index_build(tuple_columns table, size_t rows, arena *owner, tuple_index *index,
                                 origami_error *err) {
    SECRET_SCRATCH(scratch);
    uint32_t *hashes;
    NEW_RAW(&scratch, hashes, rows);
    parallel_for(rows, HASH_GRAIN, hash_rows, &(hash_job){&table, hashes});
    *index = (tuple_index){.table = table};
    for (size_t row = 0; row < rows; row++) {
        if (index_find(&index->rows, hashes[row], is_tuple, &(tuple_key){index, &table, row}) ==
            ORIGAMI_NONE) {
            TRY(index_add(&index->rows, owner, hashes[row], (uint32_t)row, err));
        }
    }
    index->is_range = is_range(index);
    return ORIGAMI_OK;
}
