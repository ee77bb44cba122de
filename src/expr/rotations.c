#include "expr/rotations.h"

#include "expr/walk.h"

typedef struct {
    const rotation_cache *cache;
    expr from;
    uint32_t rotation;
} rotation_key;

static bool is_rotation(const void *context, uint32_t item) {
    const rotation_key *key = context;
    const rotation_entry *known = &key->cache->known.items[item];
    return known->from == key->from && known->rotation == key->rotation;
}

// The rotated expression, or ORIGAMI_NONE if its operands must be rotated first.
static expr find(const rotation_cache *cache, graph *g, expr from, uint32_t rotation) {
    expr_node node = *expr_at(g, from);
    if (node.column_degree == 0 || rotation == 0) {
        return from;
    }
    if (expr_reads_column(&node)) {
        node.b += rotation;
        return walk_copy_leaf(g, g, node);
    }
    uint32_t item = index_find(&cache->index, hash_word(rotation, (uint64_t)from << 32),
                               is_rotation, &(rotation_key){cache, from, rotation});
    return item == ORIGAMI_NONE ? ORIGAMI_NONE : cache->known.items[item].to;
}

origami_status expr_rotate(rotation_cache *cache, arena *owner, graph *g, expr *e, int64_t rotation,
                           origami_error *err) {
    SCRATCH(scratch);
    uint32_t by = (uint32_t)((uint64_t)rotation % g->rows);
    LIST(expr) pending = {0};
    if (find(cache, g, *e, by) == ORIGAMI_NONE) {
        PUSH(&scratch, pending, *e);
    }
    while (pending.count > 0) {
        expr from = pending.items[pending.count - 1];
        expr_node node = *expr_at(g, from);
        expr a = find(cache, g, node.a, by);
        expr b = find(cache, g, node.b, by);
        if (a == ORIGAMI_NONE || b == ORIGAMI_NONE) {
            PUSH(&scratch, pending, a == ORIGAMI_NONE ? node.a : node.b);
            continue;
        }
        PUSH(owner, cache->known, (rotation_entry){from, expr_apply(g, node.op, a, b), by});
        TRY(index_add(&cache->index, owner, hash_word(by, (uint64_t)from << 32),
                      (uint32_t)cache->known.count - 1, err));
        pending.count--;
    }
    *e = find(cache, g, *e, by);
    return graph_status(g, err);
}
