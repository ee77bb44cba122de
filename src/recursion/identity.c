// The final proof's identity at z, for logarithmic weights. By Horner's rule in lambda it combines
//
//     F + ratio T[1] - T,
//     each piece of the copies' grand product,
//     S[1] - S - (the linear claims' terms) + (their total) / n,
//
// and it must be (z^n - 1) times the quotient. final/argument.c and linear.c build the same
// identity for the prover. See docs/recursion.md#the-proof.
#include <stdlib.h>

#include "poly/domain.h"
#include "recursion/decider.h"
#include "relation/encoding.h"

static size_t rows_of(const decider *d) {
    return d->claim->layout->rel->rows;
}

// For the domain of `size` points, and a y with y^size = z^n: the Lagrange polynomial of `row` at
// y.
static var lagrange_in(const decider *d, size_t size, var y, size_t row) {
    fr count = fr_from_u64(size);
    fr scale = fr_mul(count, fr_pow(domain_root(size), size - row));
    return machine_divide(d->m, d->vanishing, machine_affine(d->m, scale, y, fr_neg(count)));
}

static var lagrange(const decider *d, size_t row) {
    return lagrange_in(d, rows_of(d), d->z, row);
}

static var public_column_at(const decider *d, origami_column number, size_t rotation) {
    const relation *rel = d->claim->layout->rel;
    var sum = VAR_ZERO;
    for (size_t i = 0; i < rel->publics.count; i++) {
        const relation_public *p = &rel->publics.items[i];
        for (size_t row = 0; p->column == number && row < p->count; row++) {
            sum = machine_mul_add(d->m, d->claim->public_values[p->offset + row],
                                  lagrange(d, (row - rotation) & (rel->rows - 1)), sum);
        }
    }
    return sum;
}

// A polynomial at z w^rotation.
static var poly_at(const decider *d, uint32_t poly, uint32_t rotation) {
    const argument *a = &d->shape;
    if (a->polys.items[poly].kind == POLY_LISTED) {
        return public_column_at(d, poly, rotation);
    }
    opening_claim wanted = {.polynomial = poly, .rotation = rotation & (uint32_t)(rows_of(d) - 1)};
    const opening_claim *found = bsearch(&wanted, a->queries.items, a->queries.count, sizeof wanted,
                                         argument_compare_queries);
    return d->values[found - a->queries.items];
}

// What the constraints read, each worked out once.
typedef struct {
    const decider *d;
    var *columns; // as variables: a fixed one times u
    var *roots;   // the gates, and then the sums
} readings;

static var node_at(const readings *r, const expr_node *node, const var *before) {
    const decider *d = r->d;
    switch (node->op) {
    case OP_CONSTANT:
        return machine_constant(d->m, d->claim->layout->rel->exprs.constants.items[node->a]);
    case OP_FIXED:
        return poly_at(d, node->a, node->b);
    case OP_CELL:
        return node->b == 0 ? r->columns[node->a] : poly_at(d, node->a, node->b);
    case OP_CHALLENGE:
        return d->claim->scalars[SCALAR_CHALLENGES + node->a];
    case OP_U:
        return d->claim->scalars[SCALAR_U];
    case OP_ADD:
        return machine_add(d->m, before[node->a], before[node->b]);
    case OP_SUB:
        return machine_sub(d->m, before[node->a], before[node->b]);
    default: // No constraint divides.
        return machine_mul(d->m, before[node->a], before[node->b]);
    }
}

static origami_status read_constraints(readings *r, arena *owner, origami_error *err) {
    const decider *d = r->d;
    const relation *rel = d->claim->layout->rel;
    NEW(owner, r->columns, rel->columns.count);
    for (uint32_t i = 0; i < rel->columns.count; i++) {
        var u = rel->columns.items[i].role == ROLE_FIXED ? d->claim->scalars[SCALAR_U] : VAR_ONE;
        r->columns[i] = machine_mul(d->m, poly_at(d, i, 0), u);
    }
    size_t count = rel->gates.count + rel->sums.count;
    expr *roots;
    walk w;
    var *nodes;
    TRY(relation_roots(rel, owner, &roots, err));
    TRY(walk_from(&rel->exprs, roots, count, owner, &w, err));
    NEW(owner, nodes, w.steps.count);
    NEW(owner, r->roots, count);
    for (size_t i = 0; i < w.steps.count; i++) {
        nodes[i] = node_at(r, &w.steps.items[i].node, nodes);
    }
    for (size_t i = 0; i < count; i++) {
        r->roots[i] = nodes[walk_place(&w, roots[i])];
    }
    return ORIGAMI_OK;
}

// F, by Horner's rule in u, so that a gate of degree k gets u^(degree - k).
static var gate_sum(const readings *r) {
    const decider_claim *c = r->d->claim;
    const relation *rel = c->layout->rel;
    var sum = VAR_ZERO;
    for (size_t degree = 1; degree <= c->layout->degree; degree++) {
        sum = machine_mul(r->d->m, sum, c->scalars[SCALAR_U]);
        for (size_t i = 0; i < rel->gates.count; i++) {
            if (relation_gate_degree(rel, i) == degree) {
                sum = machine_mul_add(r->d->m, c->scalars[c->layout->w + i], r->roots[i], sum);
            }
        }
    }
    return sum;
}

// The ratio is beta[b] / (beta[0] ... beta[b - 1]) on the rows that end in just b ones. Those are
// the rows 2^b - 1 modulo 2^(b + 1), which one Lagrange polynomial in X^(n / 2^(b + 1)) picks.
static var ratio(const decider *d) {
    machine *m = d->m;
    const instance_layout *layout = d->claim->layout;
    var sum = VAR_ZERO;
    var y = d->z;
    for (size_t bit = layout_betas(layout); bit-- > 0; y = machine_mul(m, y, y)) {
        var beta = d->claim->scalars[layout->beta + bit];
        var picks = lagrange_in(d, (size_t)2 << bit, y, ((size_t)1 << bit) - 1);
        sum = machine_mul_add(m, beta, picks, machine_divide(m, sum, beta));
    }
    return sum;
}

static var weights_constraint(const readings *r) {
    const decider *d = r->d;
    uint32_t t = d->shape.weighted_sum;
    var rest = machine_mul_add(d->m, ratio(d), poly_at(d, t, 1), gate_sum(r));
    return machine_sub(d->m, rest, poly_at(d, t, 0));
}

static var copies_constraint(const readings *r, uint32_t k) {
    const decider *d = r->d;
    machine *m = d->m;
    const argument *a = &d->shape;
    uint32_t z = a->products.first + k;
    var before = poly_at(d, z, 0);
    var after = k + 1 < a->products.count ? poly_at(d, z + 1, 0) : poly_at(d, a->products.first, 1);
    var beta_x = rows_of(d) > 1 ? machine_mul(m, d->beta, d->z) : d->beta;
    uint32_t end = (uint32_t)min_size((k + 1) * a->pieces.count, a->sigmas.count);
    for (uint32_t i = k * a->pieces.count; i < end; i++) {
        var value = machine_add(m, r->columns[d->claim->layout->rel->copied.items[i]], d->gamma);
        var own = machine_scale_add(m, argument_label_shift(i), beta_x, value);
        var next = machine_mul_add(m, d->beta, poly_at(d, a->sigmas.first + i, 0), value);
        before = machine_mul(m, before, own);
        after = machine_mul(m, after, next);
    }
    return machine_sub(m, after, before);
}

// The linear claims so far. Each is multiplied by the next power of alpha.
typedef struct {
    const decider *d;
    var factor, terms, total;
} linear_claims;

static void add_claim(linear_claims *c, var terms, var total) {
    machine *m = c->d->m;
    c->terms = machine_mul_add(m, c->factor, terms, c->terms);
    c->total = machine_mul_add(m, c->factor, total, c->total);
    c->factor = machine_mul(m, c->factor, c->d->alpha);
}

static void claim_cell(linear_claims *c, var poly, size_t row, var value) {
    add_claim(c, machine_mul(c->d->m, lagrange(c->d, row), poly), value);
}

static void claim_cells(linear_claims *c, const readings *r, const origami_cell *cells,
                        size_t count, const var *values) {
    for (size_t k = 0; k < count; k++) {
        claim_cell(c, r->columns[cells[k].column], cells[k].row, values[k]);
    }
}

// The sum of L_j(rho) L_j(z) over the rows is (z (rho^n - 1) - rho (z^n - 1)) / (n (rho - z)).
static var lagrange_kernel(const decider *d) {
    machine *m = d->m;
    var at_rho = machine_affine(m, FR_ONE, machine_pow(m, d->rho, rows_of(d)), fr_neg(FR_ONE));
    var above = machine_sub(m, machine_mul(m, d->z, at_rho), machine_mul(m, d->rho, d->vanishing));
    var gap = machine_sub(m, d->rho, d->z);
    return machine_divide(m, above, machine_scale_add(m, fr_from_u64(rows_of(d)), gap, VAR_ZERO));
}

static origami_status claim_maps(linear_claims *c, const readings *r, deferred *later,
                                 origami_error *err) {
    const decider *d = c->d;
    machine *m = d->m;
    const relation *rel = d->claim->layout->rel;
    var kernel = rel->has_maps ? lagrange_kernel(d) : VAR_ZERO;
    for (origami_column i = 0; i < rel->columns.count; i++) {
        if (rel->columns.items[i].role == ROLE_MAP) {
            matrix_claim sums = {rel, i, .rho = d->rho, .z = d->z};
            TRY(deferred_add_matrix(later, &sums, err));
            var source = machine_mul(m, sums.on_source, r->columns[rel->columns.items[i].source]);
            var constant = machine_mul(m, sums.on_u, d->claim->scalars[SCALAR_U]);
            add_claim(c, machine_sub(m, source, machine_mul(m, kernel, r->columns[i])),
                      machine_sub(m, VAR_ZERO, constant));
        }
    }
    return ORIGAMI_OK;
}

static origami_status linear_constraint(const readings *r, deferred *later, var *constraint,
                                        origami_error *err) {
    const decider *d = r->d;
    const argument *a = &d->shape;
    const relation *rel = d->claim->layout->rel;
    linear_claims c = {d, .factor = VAR_ONE};
    claim_cell(&c, poly_at(d, a->weighted_sum, 0), 0, d->claim->slack);
    if (a->products.count > 0) {
        claim_cell(&c, poly_at(d, a->products.first, 0), 0, VAR_ONE);
    }
    for (size_t i = 0; i < rel->publics.count; i++) {
        const relation_public *p = &rel->publics.items[i];
        claim_cells(&c, r, p->cells, p->column == ORIGAMI_NONE ? p->count : 0,
                    d->claim->public_values + p->offset);
    }
    for (size_t i = 0; i < rel->links.count; i++) {
        const relation_link *link = &rel->links.items[i];
        claim_cells(&c, r, link->cells, link->count, d->claim->link_values + link->offset);
    }
    for (size_t i = 0; i < rel->sums.count; i++) {
        add_claim(&c, r->roots[rel->gates.count + i], VAR_ZERO);
    }
    TRY(claim_maps(&c, r, later, err));
    var gain = machine_sub(d->m, poly_at(d, a->running_sum, 1), poly_at(d, a->running_sum, 0));
    *constraint = machine_scale_add(d->m, fr_inverse(fr_from_u64(rel->rows)), c.total,
                                    machine_sub(d->m, gain, c.terms));
    return ORIGAMI_OK;
}

// Piece k is the quotient where X^n is s_k^n. Newton's form interpolates between them at z^n.
static origami_status quotient(const decider *d, var *value, origami_error *err) {
    SCRATCH(scratch);
    machine *m = d->m;
    size_t count = d->shape.pieces.count;
    fr *nodes;
    var *differences;
    NEW(&scratch, nodes, count);
    NEW(&scratch, differences, count);
    for (uint32_t k = 0; k < count; k++) {
        nodes[k] = fr_pow(argument_piece_shift(k), rows_of(d));
        differences[k] = poly_at(d, d->shape.pieces.first + k, 0);
    }
    for (size_t order = 1; order < count; order++) {
        for (size_t k = count - 1; k >= order; k--) {
            var rise = machine_sub(m, differences[k], differences[k - 1]);
            differences[k] = machine_scale_add(m, fr_inverse(fr_sub(nodes[k], nodes[k - order])),
                                               rise, VAR_ZERO);
        }
    }
    *value = VAR_ZERO;
    for (size_t k = count; k-- > 0;) {
        var distance = machine_affine(m, FR_ONE, d->vanishing, fr_sub(FR_ONE, nodes[k]));
        *value = machine_mul_add(m, *value, distance, differences[k]);
    }
    return ORIGAMI_OK;
}

origami_status decider_check_identity(const decider *d, deferred *later, origami_error *err) {
    SCRATCH(scratch);
    machine *m = d->m;
    readings r = {.d = d};
    var linear, divided;
    TRY(read_constraints(&r, &scratch, err));
    var identity = weights_constraint(&r);
    for (uint32_t k = 0; k < d->shape.products.count; k++) {
        identity = machine_mul_add(m, identity, d->lambda, copies_constraint(&r, k));
    }
    TRY(linear_constraint(&r, later, &linear, err));
    TRY(quotient(d, &divided, err));
    identity = machine_mul_add(m, identity, d->lambda, linear);
    REQUIRE_EQUAL(m, identity, machine_mul(m, d->vanishing, divided),
                  "the constraints do not hold: their identity is not a multiple of X^n - 1");
    return ORIGAMI_OK;
}
