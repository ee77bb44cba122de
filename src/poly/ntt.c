// A radix-2 transform whose layers are taken up to seven at a time, so that a long vector crosses
// memory only a few times.
//
// A pass joins `length` transforms of size `stride` into one of size stride * length, in each of
// the vector's blocks. Seen as `length` rows of `stride` columns, a block needs one short
// transform down each column c, on the coset of shift^blocks * w^c, where w has the block's order.
// So the coset costs nothing, and there is no long table of twiddles.
#include "poly/ntt.h"

#include "base/parallel.h"
#include "field/vector.h"
#include "field/vector_kernels.h"
#include "poly/domain.h"
#include "poly/lines.h"

enum {
    BUNDLED_FROM = BUNDLE_LINES * BUNDLE_LINES, // smaller transforms are a single line
    THREADED_FROM = 2048,
    BATCH_BUNDLES = 16, // at most so many share their twiddles
};

// What differs between the two directions: the backward one has the inverses.
typedef struct {
    fr root; // of the whole domain
    fr line_roots[LONGEST_LINE];
} direction;

struct ntt {
    size_t size;
    unsigned bits, passes;
    direction forward, backward;
};

static void direction_init(direction *way, fr root, fr line_root) {
    way->root = root;
    for (size_t half = LONGEST_LINE / 2; half > 0; half /= 2) {
        vec_powers(way->line_roots + half, FR_ONE, line_root, half);
        line_root = fr_square(line_root);
    }
}

origami_status ntt_new(size_t size, arena *owner, const ntt **plan, origami_error *err) {
    if (size == 0 || (size & (size - 1)) != 0 || size > (size_t)1 << 28) {
        return FAIL(err, ORIGAMI_INVALID, "a domain of %zu rows is no power of two up to 2^28",
                    size);
    }
    ntt *made = NULL;
    NEW(owner, made, 1);
    made->size = size;
    made->bits = (unsigned)__builtin_ctzll(size);
    made->passes =
        size < BUNDLED_FROM ? 1 : (unsigned)max_size(2, (made->bits + LINE_BITS - 1) / LINE_BITS);
    fr root = domain_root(size), line_root = domain_root(LONGEST_LINE);
    direction_init(&made->forward, root, line_root);
    direction_init(&made->backward, fr_inverse(root), fr_inverse(line_root));
    *plan = made;
    return ORIGAMI_OK;
}

// The batches of a pass. They differ from `first` in where they start, and in their shifts.
typedef struct {
    ntt_line_batch first;
    size_t across;         // batches side by side, on different columns
    fr shift, column_root; // column c has the shift `shift` * column_root^c
} ntt_pass;

static void run_batches(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const ntt_pass *p = context;
    fr shift = FR_ZERO;
    for (size_t i = begin; i < end; i++) {
        ntt_line_batch batch = p->first;
        size_t column = i % p->across * BUNDLE_LINES;
        size_t start = i / p->across * batch.bundles * batch.bundle_step + column;
        batch.in += start;
        batch.out += start;
        if (i == begin || column == 0) {
            shift = fr_mul(p->shift, fr_pow(p->column_root, column));
        }
        for (size_t k = 0; k < batch.lines; k++) {
            batch.shifts[k] = shift;
            shift = fr_mul(shift, p->column_root);
        }
        if (batch.lines < BUNDLE_LINES) {
            ntt_lines_scalar(&batch);
        } else {
            FOR_BACKEND(ntt_lines_scalar, ntt_lines_fma, ntt_lines_ifma)(&batch);
        }
    }
}

// `batch` gives the direction and the two vectors.
static void run_pass(const ntt *plan, unsigned index, fr shift, ntt_line_batch batch) {
    const direction *way = batch.backward ? &plan->backward : &plan->forward;
    size_t stride = (size_t)1 << plan->bits * index / plan->passes;
    size_t block_size = (size_t)1 << plan->bits * (index + 1) / plan->passes;
    size_t blocks = plan->size / block_size;
    batch.roots = way->line_roots;
    batch.length = block_size / stride;
    batch.lines = plan->size < BUNDLED_FROM ? 1 : BUNDLE_LINES;
    batch.element_step = stride;
    // A bundle is neighbouring columns or, while there is only one column, neighbouring blocks.
    batch.line_step = stride == 1 ? block_size : 1;
    batch.bundle_step = stride == 1 ? block_size * batch.lines : block_size;
    size_t across = stride == 1 ? 1 : stride / BUNDLE_LINES, down = plan->size / batch.bundle_step;
    size_t tasks = plan->size < THREADED_FROM ? 1 : 2 * (size_t)parallel_width();
    batch.bundles = min_size(down, BATCH_BUNDLES);
    while (batch.bundles > 1 && across * down / batch.bundles < tasks) {
        batch.bundles /= 2;
    }
    size_t batches = across * down / batch.bundles;
    ntt_pass p = {batch, across, fr_pow(shift, blocks),
                  stride == 1 ? FR_ONE : fr_pow(way->root, blocks)};
    parallel_for(batches, tasks == 1 ? batches : max_size(1, batches / (8 * tasks)), run_batches,
                 &p);
}

void ntt_evaluate(const ntt *plan, fr shift, const fr *coefficients, fr *values) {
    for (unsigned i = 0; i < plan->passes; i++) {
        run_pass(plan, i, shift,
                 (ntt_line_batch){.in = i == 0 ? coefficients : values, .out = values});
    }
}

void ntt_interpolate(const ntt *plan, fr shift, const fr *values, fr *coefficients) {
    fr inverse = fr_inverse(shift);
    for (unsigned i = 0; i < plan->passes; i++) {
        ntt_line_batch batch = {
            .in = i == 0 ? values : coefficients, .out = coefficients, .backward = true};
        run_pass(plan, plan->passes - 1 - i, inverse, batch);
    }
}
