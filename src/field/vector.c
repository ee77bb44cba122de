// Cuts vectors into ranges for the threads, and hands each to a kernel of the back end.
#include "field/vector.h"

#include "base/parallel.h"
#include "field/vector_kernels.h"

#include <sodium.h>
#include <stdatomic.h>

// Fewer than two ranges are not worth waking a thread for.
enum { GRAIN = 4096, THREADED_FROM = 2 * GRAIN };

static const vector_kernels *kernels(void) {
    return FOR_BACKEND(&VECTOR_SCALAR, &VECTOR_FMA, &VECTOR_IFMA);
}

static void for_ranges(size_t count, parallel_fn *work, void *context) {
    parallel_for(count, count < THREADED_FROM ? THREADED_FROM : GRAIN, work, context);
}

static vec_span part_of(const vec_span *whole, size_t begin, size_t end) {
    return (vec_span){whole->out ? whole->out + begin : NULL, whole->a ? whole->a + begin : NULL,
                      whole->b ? whole->b + begin : NULL, whole->scalar, end - begin};
}

typedef struct {
    vec_span_fn *kernel;
    vec_span whole;
} map_job;

static void map_range(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const map_job *job = context;
    vec_span part = part_of(&job->whole, begin, end);
    job->kernel(&part);
}

static void map(vec_span_fn *kernel, vec_span whole) {
    for_ranges(whole.count, map_range, &(map_job){kernel, whole});
}

void vec_fill(fr *out, fr value, size_t count) {
    map(vec_span_fill, (vec_span){.out = out, .scalar = value, .count = count});
}

void vec_add(fr *out, const fr *a, const fr *b, size_t count) {
    map(vec_span_add, (vec_span){.out = out, .a = a, .b = b, .count = count});
}

void vec_sub(fr *out, const fr *a, const fr *b, size_t count) {
    map(vec_span_sub, (vec_span){.out = out, .a = a, .b = b, .count = count});
}

void vec_mul(fr *out, const fr *a, const fr *b, size_t count) {
    map(kernels()->mul, (vec_span){.out = out, .a = a, .b = b, .count = count});
}

void vec_scale(fr *out, const fr *a, fr factor, size_t count) {
    map(kernels()->scale, (vec_span){.out = out, .a = a, .scalar = factor, .count = count});
}

void vec_shift(fr *out, const fr *a, fr value, size_t count) {
    map(vec_span_shift, (vec_span){.out = out, .a = a, .scalar = value, .count = count});
}

void vec_add_scaled(fr *out, const fr *a, fr factor, const fr *b, size_t count) {
    map(kernels()->add_scaled, (vec_span){out, a, b, factor, count});
}

static void invert_batches(const vec_span *whole) {
    for (size_t begin = 0; begin < whole->count; begin += INVERSE_BATCH) {
        vec_span batch = part_of(whole, begin, min_size(begin + INVERSE_BATCH, whole->count));
        kernels()->inverse(&batch);
    }
}

void vec_inverse(fr *out, const fr *a, size_t count) {
    map(invert_batches, (vec_span){.out = out, .a = a, .count = count});
}

typedef struct {
    fr *out;
    fr first, ratio;
} powers_job;

// Doubles the run that is known, so that no product waits for the one before it.
static void powers_range(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    enum { SHORT_RUN = 16 }; // not worth preparing a factor for the lanes
    const powers_job *job = context;
    fr *out = job->out + begin, leap = job->ratio;
    out[0] = fr_mul(job->first, fr_pow(job->ratio, begin));
    for (size_t known = 1, count = end - begin; known < count; known *= 2) {
        vec_span next = {out + known, out, NULL, leap, min_size(known, count - known)};
        (known < SHORT_RUN ? &VECTOR_SCALAR : kernels())->scale(&next);
        leap = fr_square(leap);
    }
}

void vec_powers(fr *out, fr first, fr ratio, size_t count) {
    for_ranges(count, powers_range, &(powers_job){out, first, ratio});
}

typedef struct {
    fr (*kernel)(const vec_span *s);
    vec_span whole;
    fr *sums; // one for each worker
} total_job;

static void total_range(void *context, size_t begin, size_t end, unsigned worker) {
    const total_job *job = context;
    vec_span part = part_of(&job->whole, begin, end);
    job->sums[worker] = fr_add(job->sums[worker], job->kernel(&part));
}

static fr total(fr (*kernel)(const vec_span *s), vec_span whole) {
    if (whole.count < THREADED_FROM) {
        return kernel(&whole);
    }
    fr sums[MAX_THREADS] = {0};
    for_ranges(whole.count, total_range, &(total_job){kernel, whole, sums});
    return vec_span_sum(&(vec_span){.a = sums, .count = parallel_width()});
}

fr vec_dot(const fr *a, const fr *b, size_t count) {
    return total(kernels()->dot, (vec_span){.a = a, .b = b, .count = count});
}

fr vec_dot_tensor(const fr *low, size_t low_count, const fr *high, size_t high_count, const fr *b) {
    fr sum = FR_ZERO;
    for (size_t j = 0; j < high_count; j++) {
        sum = fr_add(sum, fr_mul(high[j], vec_dot(low, b + j * low_count, low_count)));
    }
    return sum;
}

fr vec_sum(const fr *a, size_t count) {
    return total(vec_span_sum, (vec_span){.a = a, .count = count});
}

typedef struct {
    fr *out;
    const rng *source;
} random_job;

// Element i is fr_from_wide of block i: its low half plus 2^256 times its high half.
static void random_range(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    enum { RUN = 512 };
    const random_job *job = context;
    const fr on_low = fr_of_limbs(FR_MODULUS.one_squared), on_high = fr_square(on_low);
    SECRET_RNG(source);
    source = *job->source;
    source.block += begin;
    fr halves[2 * RUN];
    for (size_t at = begin; at < end; at += RUN) {
        size_t count = min_size(RUN, end - at);
        fr *out = job->out + at;
        rng_bytes(&source, halves, 2 * count * sizeof(fr));
        for (size_t i = 0; i < count; i++) {
            out[i] = halves[2 * i];
            halves[i] = halves[2 * i + 1];
        }
        kernels()->scale(&(vec_span){out, out, NULL, on_low, count});
        kernels()->add_scaled(&(vec_span){out, out, halves, on_high, count});
    }
    sodium_memzero(halves, sizeof halves);
    sodium_memzero(&source, sizeof source);
}

void vec_random(fr *out, rng *source, size_t count) {
    for_ranges(count, random_range, &(random_job){out, source});
    source->block += count;
}

// A conversion between scalars and another form.
typedef struct {
    void *out;
    const void *in;
    atomic_size_t first_bad;
} convert_job;

static void from_u64_range(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const convert_job *job = context;
    kernels()->from_u64((fr *)job->out + begin, (const uint64_t *)job->in + begin, end - begin);
}

void vec_from_u64(fr *out, const uint64_t *numbers, size_t count) {
    for_ranges(count, from_u64_range, &(convert_job){.out = out, .in = numbers});
}

static void decode_range(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    convert_job *job = context;
    const uint8_t *bytes = (const uint8_t *)job->in + begin * FR_BYTES;
    size_t stop = begin + kernels()->decode((fr *)job->out + begin, bytes, end - begin);
    if (stop < end) {
        parallel_lower(&job->first_bad, stop);
    }
}

size_t vec_decode(fr *out, const uint8_t *bytes, size_t count) {
    convert_job job = {out, bytes, count};
    for_ranges(count, decode_range, &job);
    return atomic_load(&job.first_bad);
}

static void encode_range(void *context, size_t begin, size_t end, unsigned worker) {
    (void)worker;
    const convert_job *job = context;
    uint8_t *bytes = (uint8_t *)job->out + begin * FR_BYTES;
    kernels()->encode(bytes, (const fr *)job->in + begin, end - begin);
}

void vec_encode(uint8_t *bytes, const fr *a, size_t count) {
    for_ranges(count, encode_range, &(convert_job){.out = bytes, .in = a});
}

void vec_write(writer *out, const fr *values, size_t count) {
    uint8_t *bytes = write_space(out, count * FR_BYTES);
    if (bytes) {
        vec_encode(bytes, values, count);
    }
}

origami_status vec_read(reader *in, fr *values, size_t count, origami_error *err) {
    const uint8_t *bytes = NULL;
    TRY(read_view(in, count > SIZE_MAX / FR_BYTES ? SIZE_MAX : count * FR_BYTES, &bytes, err));
    size_t good = vec_decode(values, bytes, count);
    if (good < count) {
        in->at -= (count - good) * FR_BYTES;
        return READ_FAULT(in, err, "a value reaches the field's modulus");
    }
    return ORIGAMI_OK;
}
