// Reads a key's relations, without their fixed data. Every index is checked against its bound, so
// no key can make the verifier read out of bounds. That the relation is the right one is trusted.
// See docs/formats/key.md.
#include "expr/stored.h"
#include "relation/encoding.h"

enum { WORD = sizeof(uint32_t), MAX_ROUNDS = 4 * MAX_CHALLENGES };

typedef struct {
    reader *in;
    arena *owner;
    relation *rel;
} decoder;

// Sizes a list from a count in the file, of items that take at least a word each there.
#define READ_LIST(d, list)                                                                         \
    do {                                                                                           \
        uint32_t length;                                                                           \
        TRY(read_count((d)->in, WORD, &length, err));                                              \
        NEW((d)->owner, (list).items, length);                                                     \
        (list).count = (list).capacity = length;                                                   \
    } while (0)

static origami_status read_columns(decoder *d, origami_error *err) {
    relation *rel = d->rel;
    READ_LIST(d, rel->columns);
    for (size_t i = 0; i < rel->columns.count; i++) {
        relation_column *c = &rel->columns.items[i];
        uint32_t role;
        TRY(read_below(d->in, ROLE_MAP + 1, &role, err));
        TRY(read_below(d->in, rel->rounds, &c->round, err));
        c->name = "";
        c->role = role;
        if (role == ROLE_MAP) {
            TRY(read_below(d->in, i, &c->source, err));
            if (rel->columns.items[c->source].role != ROLE_COMMITTED) {
                return READ_FAULT(d->in, err, "a map's source is not a committed column");
            }
        }
    }
    return ORIGAMI_OK;
}

static origami_status read_challenges(decoder *d, bool across, origami_error *err) {
    relation *rel = d->rel;
    READ_LIST(d, rel->challenges);
    for (size_t i = 0; i < rel->challenges.count; i++) {
        relation_challenge *c = &rel->challenges.items[i];
        uint32_t scope;
        TRY(read_string(d->in, d->owner, &c->name, err));
        TRY(read_below(d->in, across ? SCOPE_RUN_SHUFFLE + 1 : SCOPE_STEP + 1, &scope, err));
        TRY(read_below(d->in, rel->rounds, &c->round, err));
        c->scope = scope;
    }
    return ORIGAMI_OK;
}

static origami_status check_leaf(decoder *d, const expr_node *node, origami_error *err) {
    const relation *rel = d->rel;
    if (node->op == OP_CHALLENGE && node->a >= rel->challenges.count) {
        return READ_FAULT(d->in, err, "there is no challenge %u", node->a);
    }
    if (!expr_reads_column(node)) {
        return ORIGAMI_OK;
    }
    if (node->a >= rel->columns.count) {
        return READ_FAULT(d->in, err, "there is no column %u", node->a);
    }
    if ((node->op == OP_FIXED) != (rel->columns.items[node->a].role == ROLE_FIXED)) {
        return READ_FAULT(d->in, err, "an expression mistakes the kind of column %u", node->a);
    }
    return ORIGAMI_OK;
}

static origami_status read_root(decoder *d, const expr *nodes, size_t count, size_t most_degree,
                                expr *root, origami_error *err) {
    uint32_t place;
    TRY(read_below(d->in, count, &place, err));
    *root = nodes[place];
    const expr_node *node = expr_at(&d->rel->exprs, *root);
    if (node->degree == 0 || node->degree > most_degree ||
        node->column_degree > MAX_RELATION_COLUMN_DEGREE) {
        return READ_FAULT(d->in, err, "a constraint's degree is out of range");
    }
    return ORIGAMI_OK;
}

static origami_status read_constraints(decoder *d, origami_error *err) {
    SCRATCH(scratch);
    relation *rel = d->rel;
    uint32_t count;
    expr *nodes;
    graph_init(&rel->exprs, d->owner, rel->rows);
    TRY(graph_status(&rel->exprs, err));
    TRY(read_count(d->in, 1, &count, err));
    NEW(&scratch, nodes, count);
    for (size_t i = 0; i < count; i++) {
        TRY(expr_read_node(d->in, OP_INVERSE, &rel->exprs, nodes, i, err));
        TRY(check_leaf(d, expr_at(&rel->exprs, nodes[i]), err));
    }
    READ_LIST(d, rel->gates);
    READ_LIST(d, rel->sums);
    for (size_t i = 0; i < rel->gates.count; i++) {
        TRY(read_root(d, nodes, count, MAX_RELATION_DEGREE, &rel->gates.items[i].polynomial, err));
    }
    for (size_t i = 0; i < rel->sums.count; i++) {
        TRY(read_root(d, nodes, count, 1, &rel->sums.items[i].polynomial, err));
    }
    return ORIGAMI_OK;
}

static origami_status read_cells(decoder *d, const origami_cell **cells, size_t *count,
                                 origami_error *err) {
    LIST(origami_cell) list;
    READ_LIST(d, list);
    for (size_t i = 0; i < list.count; i++) {
        TRY(read_below(d->in, d->rel->columns.count, &list.items[i].column, err));
        TRY(read_below(d->in, d->rel->rows, &list.items[i].row, err));
        READ_REQUIRE(d->in, d->rel->columns.items[list.items[i].column].role != ROLE_MAP,
                     "a cell of a map is public, or in a link");
    }
    *cells = list.items;
    *count = list.count;
    return ORIGAMI_OK;
}

static origami_status read_public(decoder *d, relation_public *p, origami_error *err) {
    const relation *rel = d->rel;
    TRY(read_string(d->in, d->owner, &p->name, err));
    TRY(read_below(d->in, rel->rounds, &p->round, err));
    TRY(read_u32(d->in, &p->column, err));
    if (p->column == ORIGAMI_NONE) {
        return read_cells(d, &p->cells, &p->count, err);
    }
    if (p->column >= rel->columns.count || rel->columns.items[p->column].role != ROLE_PUBLIC) {
        return READ_FAULT(d->in, err, "column %u is not a public one", p->column);
    }
    uint32_t count;
    TRY(read_below(d->in, rel->rows + 1, &count, err));
    p->count = count;
    return ORIGAMI_OK;
}

static origami_status read_link(decoder *d, size_t place, origami_error *err) {
    relation_link *link = &d->rel->links.items[place];
    uint32_t kind;
    TRY(read_string(d->in, d->owner, &link->name, err));
    TRY(read_below(d->in, LINK_TALLY + 1, &kind, err));
    TRY(read_below(d->in, d->rel->rounds, &link->round, err));
    link->kind = kind;
    return read_cells(d, &link->cells, &link->count, err);
}

static origami_status read_ties(decoder *d, origami_error *err) {
    relation *rel = d->rel;
    READ_LIST(d, rel->publics);
    for (size_t i = 0; i < rel->publics.count; i++) {
        TRY(read_public(d, &rel->publics.items[i], err));
    }
    READ_LIST(d, rel->links);
    for (size_t i = 0; i < rel->links.count; i++) {
        TRY(read_link(d, i, err));
    }
    READ_LIST(d, rel->copied);
    for (size_t i = 0; i < rel->copied.count; i++) {
        TRY(read_below(d->in, rel->columns.count, &rel->copied.items[i], err));
    }
    return ORIGAMI_OK;
}

static origami_status read_part(decoder *d, bool across, origami_error *err) {
    relation *rel = d->rel;
    uint32_t rows;
    TRY(read_string(d->in, d->owner, &rel->name, err));
    TRY(read_below(d->in, MAX_ROWS + 1, &rows, err));
    if (rows == 0 || (rows & (rows - 1)) != 0) {
        return READ_FAULT(d->in, err, "%u rows are not a power of two", rows);
    }
    rel->rows = rows;
    TRY(read_below(d->in, MAX_ROUNDS, &rel->rounds, err));
    TRY(read_below(d->in, rel->rounds, &rel->across_round, err));
    TRY(read_columns(d, err));
    TRY(read_challenges(d, across, err));
    TRY(read_constraints(d, err));
    TRY(read_ties(d, err));
    return read_bytes(d->in, &rel->tables_digest, sizeof rel->tables_digest, err);
}

origami_status relation_read_shape(reader *in, arena *owner, relation_set *set,
                                   origami_error *err) {
    size_t start = in->at;
    uint32_t across, count;
    TRY(read_below(in, 2, &across, err));
    TRY(read_below(in, MAX_PARTS + 1, &count, err));
    *set = (relation_set){.count = count, .across = across};
    NEW(owner, set->parts, count);
    for (size_t i = 0; i < count; i++) {
        TRY(read_part(&(decoder){in, owner, &set->parts[i]}, set->across, err));
    }
    set->digest = digest_of(in->data + start, in->at - start);
    return relation_set_number(set, owner, err);
}
