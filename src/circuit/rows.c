#include "circuit/rows.h"

bool row_set_has(row_set rows, size_t row) {
    for (size_t i = 0; i < rows.count; i++) {
        origami_rows range = rows.ranges[i];
        if (row >= range.first && row <= range.last && (row - range.first) % range.stride == 0) {
            return true;
        }
    }
    return false;
}

size_t row_set_size(row_set rows) {
    size_t size = 0;
    for (size_t i = 0; i < rows.count; i++) {
        size += row_range_size(rows.ranges[i]);
    }
    return size;
}

void row_cursor_start(row_cursor *cursor, row_set rows) {
    cursor->rest = rows;
    cursor->done = 0;
}

static void drop_range(row_cursor *cursor) {
    row_cursor_start(cursor, (row_set){cursor->rest.ranges + 1, cursor->rest.count - 1});
}

bool row_cursor_next(row_cursor *cursor, row_span *span) {
    size_t count = 0;
    while (cursor->rest.count > 0 && count < CURSOR_ROWS) {
        origami_rows range = cursor->rest.ranges[0];
        size_t row = range.first + cursor->done * range.stride;
        if (row > range.last) {
            drop_range(cursor);
        } else if ((count == 0 || row > cursor->list[count - 1]) &&
                   (range.stride > 1 ||
                    (range.last - row < BLOCK_ROWS && (count > 0 || cursor->rest.count > 1)))) {
            cursor->list[count++] = (uint32_t)row;
            cursor->done++;
        } else if (count > 0) {
            break;
        } else {
            *span = (row_span){NULL, row, range.last - row + 1};
            drop_range(cursor);
            return true;
        }
    }
    *span = (row_span){cursor->list, 0, count};
    return count > 0;
}
