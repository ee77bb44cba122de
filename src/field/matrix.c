#include "field/matrix_plan.h"

#include "base/parallel.h"
#include "field/vector_kernels.h"

// Fewer steps are not worth waking a thread for.
enum { THREADED_FROM = 1024 };

static const fr *variable_at(const fr *u, const fr *x, uint32_t variable) {
    return variable == 0 ? u : &x[variable - 1];
}

// Sums the small terms as an integer of five limbs, and takes off a multiple of p once.
INLINE fr small_sum(const matrix_product *product, const matrix_term_group *steps, size_t count,
                    size_t lane, backend which) {
    const u256 p = FR_MODULUS.p;
    u256 sum = {{0}};
    uint64_t top = 0, borrow = 0;
    for (size_t i = 0; i < count; i++) {
        u256 value = fr_limbs(*variable_at(&product->u, product->x, steps[i].variables[lane]));
        int64_t coefficient = steps[i].coefficients[lane];
        if (coefficient < 0) {
            value = u256_sub(p, value, &borrow);
            coefficient = -coefficient;
        }
        top += mont_add_row(&sum, value, (uint64_t)coefficient, false, which);
    }
    uint64_t quotient = (uint64_t)((u128)(top << 6 | sum.limb[3] >> 58) * QUOTIENT_FACTOR >> 52);
    u256 multiple = {{0}};
    mont_add_row(&multiple, p, quotient, true, which);
    return fr_of_limbs(u256_reduce(u256_sub(sum, multiple, &borrow), p));
}

static fr large_sum(const matrix_product *product, const matrix_term_group *steps, size_t count,
                    size_t lane) {
    fr coefficients[SLICE_STEPS], values[SLICE_STEPS];
    size_t terms = 0;
    for (; terms < count && steps[terms].coefficients[lane] != 0; terms++) {
        coefficients[terms] = product->plan->table[steps[terms].coefficients[lane]];
        values[terms] = *variable_at(&product->u, product->x, steps[terms].variables[lane]);
    }
    return VECTOR_SCALAR.dot(&(vec_span){.a = coefficients, .b = values, .count = terms});
}

static void slice_sums_scalar(const matrix_product *product, const matrix_slice *part,
                              const matrix_term_group *steps, void *const places[SLICE_LANES]) {
    const matrix_term_group *small = steps + part->large_steps;
    for (size_t lane = 0; lane < SLICE_LANES; lane++) {
        fr sum = cpu_backend == BACKEND_PORTABLE
                     ? small_sum(product, small, part->small_steps, lane, BACKEND_PORTABLE)
                     : small_sum(product, small, part->small_steps, lane, BACKEND_ADX);
        if (part->large_steps > 0) {
            sum = fr_add(sum, large_sum(product, steps, part->large_steps, lane));
        }
        *(fr *)places[lane] = sum;
    }
}

static void sum_slice(const matrix_product *product, const matrix_slice *part,
                      const matrix_term_group *steps, fr *out) {
    fr shares[SLICE_LANES];
    void *places[SLICE_LANES];
    for (size_t lane = 0; lane < SLICE_LANES; lane++) {
        places[lane] = part->kind == SLICE_OF_SUMS ? &out[part->rows[lane]] : &shares[lane];
    }
    FOR_BACKEND(slice_sums_scalar, matrix_slice_sums_fma, matrix_slice_sums_ifma)
    (product, part, steps, places);
    if (part->kind != SLICE_OF_SUMS) {
        fr sum = vec_span_sum(&(vec_span){.a = shares, .count = SLICE_LANES});
        fr *row = &out[part->rows[0]];
        *row = part->kind == SLICE_STARTS_ROW ? sum : fr_add(*row, sum);
    }
}

static void apply_slice(const matrix_product *product, const matrix_slice *part,
                        const matrix_term_group *steps, fr *out) {
    if (part->kind >= SLICE_OF_SUMS) {
        sum_slice(product, part, steps, out);
        return;
    }
    for (size_t lane = 0; lane < SLICE_LANES; lane++) {
        fr *row = &out[part->rows[lane]];
        if (part->kind == SLICE_OF_ZEROS) {
            *row = FR_ZERO;
        } else if (part->kind == SLICE_OF_COPIES) {
            *row = *variable_at(&product->u, product->x, steps->variables[lane]);
        } else {
            *row = fr_neg(*variable_at(&product->u, product->x, steps->variables[lane]));
        }
    }
}

static void apply_windows(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const matrix_product *product = context;
    const matrix_plan *plan = product->plan;
    for (size_t w = begin; w < end; w++) {
        const matrix_term_group *steps = plan->steps + plan->windows[w].first_step;
        for (size_t s = plan->windows[w].first_slice; s < plan->windows[w + 1].first_slice; s++) {
            const matrix_slice *part = &plan->slices[s];
            apply_slice(product, part, steps, product->out + w * WINDOW_ROWS);
            steps += part->large_steps + part->small_steps;
        }
    }
}

void matrix_apply(const matrix_plan *plan, fr u, const fr *x, fr *out) {
    size_t windows = plan->window_count;
    size_t grain = plan->windows[windows].first_step < THREADED_FROM ? windows + 1 : 1;
    parallel_for(windows, grain, apply_windows, &(matrix_product){plan, u, x, out});
}

void matrix_apply_plain(const matrix *m, fr u, const fr *x, fr *out) {
    for (size_t row = 0; row < m->rows; row++) {
        fr sum = FR_ZERO;
        for (size_t at = m->starts[row]; at < m->starts[row + 1]; at++) {
            fr value = *variable_at(&u, x, m->term_variables[at]);
            sum = fr_add(sum, fr_mul(matrix_coefficient(m, at), value));
        }
        out[row] = sum;
    }
}

void matrix_add_transposed(const matrix *m, const fr *weights, fr *on_u, fr *on_x) {
    const fr minus_one = fr_neg(FR_ONE);
    for (size_t row = 0; row < m->rows; row++) {
        for (size_t at = m->starts[row]; at < m->starts[row + 1]; at++) {
            fr coefficient = matrix_coefficient(m, at);
            fr *sum = m->term_variables[at] == 0 ? on_u : &on_x[m->term_variables[at] - 1];
            if (fr_equal(coefficient, FR_ONE)) {
                *sum = fr_add(*sum, weights[row]);
            } else if (fr_equal(coefficient, minus_one)) {
                *sum = fr_sub(*sum, weights[row]);
            } else {
                *sum = fr_add(*sum, fr_mul(coefficient, weights[row]));
            }
        }
    }
}
