// On the domain of n rows, L_j(x) = c(x) / (x w^-j - 1), with c(x) = (x^n - 1) / n. Each entry gets
// a row, with the fixed values row = w^-j, column = w^-i, and its value in each matrix. An entry of
// the constant wire has column = 0 and is_constant = 1. With the challenges eta and kappa, its term
//
//     (sum of eta^k value_k) (1 + kappa is_constant) / ((rho row - 1) (z column - 1))
//
// is what it gives to  (sum of eta^k (on_source_k / c(z) - (1 + kappa) on_u_k)) / c(rho).
// This is Marlin's sum (ePrint 2019/1047). The one witness column S adds up the terms less their
// claimed mean, so it comes round to its start just if the claims hold. One gate says so:
//
//     (S[1] - S + mean) (the term's denominator) = (its numerator).
//
// It is proved as a step with logarithmic weights and no slack, by the decider of a recursive
// proof. See docs/formats/evm.md#the-matrices.
#include "evm/matrices.h"

#include "base/mutant.h"
#include "base/progress.h"
#include "field/vector.h"
#include "final/succinct.h"
#include "poly/domain.h"
#include "recursion/decider.h"

enum { COLUMN_SUM, COLUMN_ROW, COLUMN_COLUMN, COLUMN_IS_CONSTANT, COLUMN_VALUES };
enum { GIVEN_RHO, GIVEN_Z, GIVEN_ETA, GIVEN_KAPPA, GIVEN_MEAN, GIVENS }; // the gate's challenges
enum { FEWEST_ROWS = 4 };

static const char LABEL[] = "matrices";

// Numbers the places that have an entry, row by row, and fills `columns` unless that is NULL.
static origami_status walk_entries(const relation *of, fr *const *columns, size_t *count,
                                   origami_error *err) {
    SCRATCH(scratch);
    size_t *latest; // by variable: one more than the number of its last entry
    fr *powers;
    NEW(&scratch, latest, of->rows + 1);
    NEW_RAW(&scratch, powers, of->rows);
    vec_powers(powers, FR_ONE, fr_inverse(domain_root(of->rows)), columns ? of->rows : 0);
    *count = 0;
    for (size_t row = 0; row < of->rows; row++) {
        size_t first = *count, to = COLUMN_VALUES;
        for (size_t c = 0; c < of->columns.count; to += of->columns.items[c++].role == ROLE_MAP) {
            const matrix *map = &of->columns.items[c].map;
            if (of->columns.items[c].role != ROLE_MAP || row >= map->rows) {
                continue;
            }
            for (size_t k = map->starts[row]; k < map->starts[row + 1]; k++) {
                size_t variable = map->term_variables[k];
                latest[variable] = latest[variable] > first ? latest[variable] : ++*count;
                size_t at = latest[variable] - 1;
                if (columns) {
                    columns[COLUMN_ROW][at] = powers[row];
                    columns[COLUMN_COLUMN][at] = variable > 0 ? powers[variable - 1] : FR_ZERO;
                    columns[COLUMN_IS_CONSTANT][at] = variable > 0 ? FR_ZERO : FR_ONE;
                    columns[to][at] = fr_add(columns[to][at], matrix_coefficient(map, k));
                }
            }
        }
    }
    return ORIGAMI_OK;
}

static expr numerator(graph *g, size_t columns) {
    expr value = EXPR_ZERO;
    for (uint32_t i = (uint32_t)columns; i-- > COLUMN_VALUES;) {
        value = expr_add(g, expr_mul(g, value, expr_challenge(g, GIVEN_ETA)), expr_fixed(g, i, 0));
    }
    expr extra = expr_mul(g, expr_challenge(g, GIVEN_KAPPA), expr_fixed(g, COLUMN_IS_CONSTANT, 0));
    return expr_mul(g, value, expr_add(g, EXPR_ONE, extra));
}

static expr denominator(graph *g) {
    expr of_row = expr_mul(g, expr_challenge(g, GIVEN_RHO), expr_fixed(g, COLUMN_ROW, 0));
    expr of_column = expr_mul(g, expr_challenge(g, GIVEN_Z), expr_fixed(g, COLUMN_COLUMN, 0));
    return expr_mul(g, expr_sub(g, of_row, EXPR_ONE), expr_sub(g, of_column, EXPR_ONE));
}

// The instance is never folded, and has u = 1. So the gate need not be homogeneous.
origami_status matrix_circuit_init(matrix_circuit *c, const relation *of, arena *owner,
                                   origami_error *err) {
    size_t entries, rows = FEWEST_ROWS, columns = COLUMN_VALUES;
    TRY(walk_entries(of, NULL, &entries, err));
    if (entries > MAX_ROWS) {
        return FAIL(err, ORIGAMI_INVALID,
                    "the matrices have %zu entries, and a proof for the EVM takes at most 2^26",
                    entries);
    }
    while (rows < entries) {
        rows *= 2;
    }
    *c = (matrix_circuit){.of = of,
                          .rel = {.name = LABEL, .rows = rows, .rounds = 1, .committed = 1}};
    for (size_t i = 0; i < of->columns.count; i++) {
        columns += of->columns.items[i].role == ROLE_MAP;
    }
    for (size_t i = 0; i < columns; i++) {
        PUSH(owner, c->rel.columns,
             (relation_column){"", .role = i == COLUMN_SUM ? ROLE_COMMITTED : ROLE_FIXED});
    }
    for (size_t i = 0; i < GIVENS; i++) {
        PUSH(owner, c->rel.challenges, (relation_challenge){.name = ""});
    }
    graph *g = &c->rel.exprs;
    graph_init(g, owner, rows);
    expr gain = expr_sub(g, expr_cell(g, COLUMN_SUM, 1), expr_cell(g, COLUMN_SUM, 0));
    expr term = expr_add(g, gain, expr_challenge(g, GIVEN_MEAN));
    expr gate_of_sum = expr_sub(g, expr_mul(g, term, denominator(g)), numerator(g, columns));
    PUSH(owner, c->rel.gates, (relation_gate){LABEL, gate_of_sum});
    c->layout = layout_for_recursion(&c->rel);
    return graph_status(g, err);
}

origami_status matrix_circuit_fill(matrix_circuit *c, arena *owner, origami_error *err) {
    fr **columns;
    size_t entries;
    NEW(owner, columns, c->rel.columns.count);
    for (size_t i = COLUMN_ROW; i < c->rel.columns.count; i++) {
        NEW(owner, columns[i], c->rel.rows);
        c->rel.columns.items[i].values = columns[i];
    }
    c->rel.has_tables = true;
    return walk_entries(c->of, columns, &entries, err);
}

// x^n - 1, which is n c(x).
static var vanishing_at(machine *m, var x, size_t rows) {
    return machine_affine(m, FR_ONE, machine_pow(m, x, rows), fr_neg(FR_ONE));
}

// Hashes the claims, which all have one rho and one z, and works out the gate's challenges.
static hasher draw_givens(const matrix_circuit *c, const deferred *later, var given[GIVENS]) {
    machine *m = later->m;
    const matrix_claim *claims = later->matrices.items;
    hasher h = hasher_start(m, LABEL);
    for (size_t i = 0; i < later->matrices.count; i++) {
        if (claims[i].rel == c->of) {
            given[GIVEN_RHO] = claims[i].rho;
            given[GIVEN_Z] = claims[i].z;
            hasher_absorb_all(&h, (var[]){claims[i].on_u, claims[i].on_source},
                              MUTANT("matrix_sums_unhashed") ? 0 : 2);
        }
    }
    hasher_absorb_all(&h, (var[]){given[GIVEN_RHO], given[GIVEN_Z]}, 2);
    given[GIVEN_ETA] = hasher_draw(&h);
    given[GIVEN_KAPPA] = hasher_draw(&h);

    var on_u = VAR_ZERO, on_source = VAR_ZERO;
    for (size_t i = later->matrices.count; i-- > 0;) {
        if (claims[i].rel == c->of) {
            on_u = machine_mul_add(m, on_u, given[GIVEN_ETA], claims[i].on_u);
            on_source = machine_mul_add(m, on_source, given[GIVEN_ETA], claims[i].on_source);
        }
    }
    fr n = fr_from_u64(c->of->rows);
    var of_wires = machine_divide(m, on_source, vanishing_at(m, given[GIVEN_Z], c->of->rows));
    var of_constant = machine_mul_add(m, given[GIVEN_KAPPA], on_u, on_u);
    var both = machine_sub(m, machine_scale_add(m, n, of_wires, VAR_ZERO), of_constant);
    var total = machine_divide(m, both, vanishing_at(m, given[GIVEN_RHO], c->of->rows));
    given[GIVEN_MEAN] =
        machine_scale_add(m, fr_mul(n, fr_inverse(fr_from_u64(c->rel.rows))), total, VAR_ZERO);
    return h;
}

origami_status matrix_circuit_verify(const matrix_circuit *c, deferred *later, origami_error *err) {
    machine *m = later->m;
    const instance_layout *layout = &c->layout;
    var *scalars;
    NEW(m->owner, scalars, layout->scalars);
    hasher h = draw_givens(c, later, scalars + SCALAR_CHALLENGES);
    combination sum = {0};
    TRY(combination_add(m, &sum, VAR_ONE, hasher_receive_point(&h), err));
    TRY(combination_add(m, &sum, machine_constant(m, fr_neg(FR_ONE)), later->blinding, err));
    scalars[SCALAR_U] = scalars[layout->w] = VAR_ONE;
    for (size_t b = layout->beta; b < layout->scalars; b++) {
        scalars[b] =
            b == layout->beta ? hasher_draw(&h) : machine_mul(m, scalars[b - 1], scalars[b - 1]);
    }
    decider_claim step = {layout, scalars, .slack = VAR_ZERO, .columns = &sum};
    return decider_verify(&step, &c->key, &h, later, err);
}

static origami_status fill_sum(const matrix_circuit *c, const relaxed *x, origami_error *err) {
    SCRATCH(scratch);
    graph g;
    fr *sums = x->columns[COLUMN_SUM], *below;
    bindings at = relaxed_bindings(x);
    NEW_RAW(&scratch, below, c->rel.rows);
    TRY(graph_copy(&g, &scratch, &c->rel.exprs, err));
    TRY(relation_evaluate_rows(&g, numerator(&g, c->rel.columns.count), &at, sums, err));
    TRY(relation_evaluate_rows(&g, denominator(&g), &at, below, err));
    vec_inverse(below, below, c->rel.rows);
    vec_mul(sums, sums, below, c->rel.rows);
    succinct_sum_in_place(sums, c->rel.rows, at.challenges[GIVEN_MEAN]);
    return ORIGAMI_OK;
}

origami_status matrix_circuit_prove(const matrix_circuit *c, const deferred *later, writer *out,
                                    origami_error *err) {
    SCRATCH(scratch);
    var given[GIVENS] = {0};
    relaxed x;
    progress_report("Proving the sums over the matrices", 0, 0);
    hasher h = draw_givens(c, later, given);
    TRY(relaxed_new(&c->layout, 0, &scratch, &x, err));
    x.scalars[SCALAR_U] = FR_ONE;
    for (size_t i = 0; i < GIVENS; i++) {
        x.scalars[SCALAR_CHALLENGES + i] = machine_value(later->m, given[i]);
    }
    TRY(fill_sum(c, &x, err));

    transcript t = {.hash = TRANSCRIPT_POSEIDON2,
                    .poseidon2 = hasher_sponge(&h),
                    .wire = &(channel){.out = out},
                    .offset = commit_blinding_base()};
    g1 commitment;
    TRY(commit_values(c->key.key, x.columns[COLUMN_SUM], &commitment, err));
    transcript_send_points(&t, "columns", &commitment, 1);
    weight_seeds seeds = {FR_ONE, transcript_hash_challenge(&t, "rows")};
    layout_spread_weights(&c->layout, seeds, FR_ONE, x.scalars);
    claim step = {.layout = &c->layout, .rel = &c->rel, .scalars = x.scalars};
    fr *unused;
    TRY(claim_combine_gates(&step, &t, &scratch, &unused, err));
    return succinct_prove(&step, &x, NULL, c->key.key, &t, err);
}
