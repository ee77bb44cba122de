#include "msm/buckets.h"

#include <string.h>

// A batch with less room than this counts as full.
enum { LEAST_ROOM = 64 };

origami_status buckets_new(size_t count, arena *owner, buckets **set, origami_error *err) {
    // Each bucket and each side of a waiting addition can have a cell, and so can each arrival
    // during a fold. It is all one allocation, which the allocator is then likely to keep for the
    // next call: fresh pages cost more than the additions that they serve.
    size_t cell_count = count + (size_t)2 * ADDER_CAPACITY + ARRIVALS_CAPACITY;
    uint8_t *memory;
    NEW_RAW(owner, memory,
            sizeof(buckets) + cell_count * sizeof(g1_affine) +
                (cell_count + 1 + count) * sizeof(g1_ref));
    buckets *made = (buckets *)memory;
    made->batch.count = 0;
    made->cells = (g1_affine *)(made + 1);
    made->spare = (g1_ref *)(made->cells + cell_count);
    made->held = made->spare + cell_count + 1; // run_batch writes one past the top of the stack
    made->cell_count = made->spare_count = cell_count;
    for (size_t i = 0; i < cell_count; i++) {
        made->spare[i] = g1_ref_to(&made->cells[cell_count - 1 - i], false);
    }
    memset(made->held, 0, count * sizeof(g1_ref));
    *set = made;
    return ORIGAMI_OK;
}

INLINE bool is_cell(const buckets *set, g1_ref point) {
    return (uintptr_t)point - (uintptr_t)set->cells < set->cell_count * sizeof(g1_affine);
}

// Queues at most `count` additions. Whether a bucket is empty cannot be predicted, so this writes
// an addition either way, and keeps it only if it has two sides. `homes` may be set->home.
static void pair_up(buckets *set, const uint32_t *homes, const g1_ref *points, size_t count) {
    g1_ref *held = set->held;
    size_t waiting = set->batch.count;
    for (size_t i = 0; i < count; i++) {
        uint32_t home = homes[i];
        g1_ref point = points[i], other = held[home];
        set->batch.a[waiting] = other;
        set->batch.b[waiting] = point;
        set->home[waiting] = home;
        waiting += other != NULL;
        // other ? NULL : point, which the compiler would make a branch.
        held[home] = (g1_ref)((uintptr_t)point & -(uintptr_t)!other);
    }
    set->batch.count = waiting;
}

// The adder reads before it writes, so a sum may take the cell of any input.
static void run_batch(buckets *set) {
    adder *batch = &set->batch;
    size_t count = batch->count, spare_count = set->spare_count;
    g1_ref *spare = set->spare;
    uintptr_t first = (uintptr_t)set->cells, size = set->cell_count * sizeof(g1_affine);
    for (size_t i = 0; i < count; i++) {
        g1_ref a = batch->a[i], b = batch->b[i];
        spare[spare_count] = a;
        spare_count += (uintptr_t)a - first < size;
        spare[spare_count] = b;
        spare_count += (uintptr_t)b - first < size;
    }
    set->spare_count = spare_count - count;
    memcpy(batch->out, spare + set->spare_count, count * sizeof *spare);
    adder_run(batch);
    pair_up(set, set->home, spare + set->spare_count, count);
}

void buckets_add(buckets *set, bucket_arrivals *list) {
    for (size_t done = 0; done < list->count;) {
        while (ADDER_CAPACITY - set->batch.count < LEAST_ROOM) {
            run_batch(set);
        }
        size_t count = min_size(list->count - done, ADDER_CAPACITY - set->batch.count);
        pair_up(set, list->bucket + done, list->point + done, count);
        done += count;
    }
    list->count = 0;
}

void buckets_settle(buckets *set) {
    while (set->batch.count > 0) {
        run_batch(set);
    }
}

g1_affine buckets_take(buckets *set, size_t bucket) {
    g1_ref point = set->held[bucket];
    if (!point) {
        return (g1_affine){0};
    }
    set->held[bucket] = NULL;
    if (is_cell(set, point)) {
        set->spare[set->spare_count++] = point;
    }
    return g1_ref_value(point);
}

// Sends the points of `count` buckets to the buckets `distance` lower, and with `keep` leaves them
// where they are too.
static void send_down(buckets *set, bucket_arrivals *list, size_t first, size_t count,
                      size_t distance, bool keep) {
    for (size_t from = first; from < first + count; from++) {
        g1_ref point = set->held[from];
        if (!point) {
            continue;
        }
        if (!keep) {
            set->held[from] = NULL;
        } else if (is_cell(set, point)) {
            g1_affine *copy = (g1_affine *)set->spare[--set->spare_count];
            *copy = *g1_ref_target(point);
            point = g1_ref_to(copy, false);
        }
        list->bucket[list->count] = (uint32_t)(from - distance);
        list->point[list->count++] = point;
        if (list->count == ARRIVALS_CAPACITY) {
            buckets_add(set, list);
        }
    }
}

// Before the round for `half`, weights below 2 * half are still to be split into bits, and for
// each higher power of two p, the buckets from p up to p + 2 * half all count as weight p.
static void fold_round(buckets *set, bucket_arrivals *list, bucket_run run, size_t half) {
    size_t top = (size_t)1 << (run.width - 1);
    if (half < top) {
        send_down(set, list, run.first + half, half - 1, half, true);
    }
    for (size_t power = 2 * half; power < top; power *= 2) {
        send_down(set, list, run.first + power + half - 1, half, half, false);
    }
}

void buckets_fold(buckets *set, const bucket_run *runs, size_t count) {
    size_t widest = 1;
    for (size_t i = 0; i < count; i++) {
        widest = max_size(widest, runs[i].width);
    }
    bucket_arrivals list;
    list.count = 0;
    for (size_t half = (size_t)1 << widest >> 2; half > 0; half /= 2) {
        for (size_t i = 0; i < count; i++) {
            fold_round(set, &list, runs[i], half);
        }
        buckets_add(set, &list);
        buckets_settle(set);
    }
}
