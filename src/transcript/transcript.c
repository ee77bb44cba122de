#include "transcript/transcript.h"

#include <string.h>

#include "base/envelope.h"
#include "base/mutant.h"
#include "curve/glv.h"
#include "curve/pieces.h"
#include "field/bits.h"
#include "field/vector.h"
#include "transcript/words.h"

enum { HASH_BYTES = 64, POINT_BATCH = 64 };

static void hash_with_length(transcript *t, const void *bytes, uint64_t size) {
    crypto_generichash_blake2b_update(&t->blake2b, (const uint8_t *)&size, sizeof size);
    if (size > 0) {
        crypto_generichash_blake2b_update(&t->blake2b, bytes, size);
    }
}

static void hash_so_far(const transcript *t, uint8_t out[HASH_BYTES]) {
    crypto_generichash_blake2b_state copy = t->blake2b;
    crypto_generichash_blake2b_final(&copy, out, HASH_BYTES);
}

static bool is_left_out_by_mutant(const char *label) {
    return (MUTANT("columns_unhashed") && strcmp(label, "columns") == 0) ||
           (MUTANT("publics_unhashed") && strcmp(label, "public") == 0) ||
           (MUTANT("links_unhashed") && strcmp(label, "link") == 0) ||
           (MUTANT("cross_terms_unhashed") && strcmp(label, "cross terms") == 0) ||
           (MUTANT("seed_unhashed") && strcmp(label, "seed") == 0) ||
           (MUTANT("early_digests_unhashed") && strcmp(label, "digests") == 0) ||
           (MUTANT("history_unhashed") && strcmp(label, "history") == 0) ||
           (MUTANT("circuit_unhashed") && strcmp(label, "circuit") == 0);
}

void transcript_start_with(transcript *t, transcript_hash hash, channel *wire, const char *label) {
    *t = (transcript){.hash = hash, .wire = wire};
    if (hash == TRANSCRIPT_POSEIDON2) {
        t->poseidon2 = sponge_start(label);
        return;
    }
    if (hash == TRANSCRIPT_KECCAK) {
        t->keccak = (keccak){0};
        return;
    }
    crypto_generichash_blake2b_init(&t->blake2b, NULL, 0, HASH_BYTES);
    transcript_bind(t, "origami", label, strlen(label));
}

void transcript_start(transcript *t, channel *wire, const char *label) {
    transcript_start_with(t, TRANSCRIPT_BLAKE2B, wire, label);
}

fr transcript_digest_scalar(origami_digest digest) {
    uint8_t wide[2 * FR_BYTES] = {0};
    memcpy(wide, &digest, sizeof digest);
    return fr_from_wide(wide);
}

origami_digest transcript_scalar_digest(fr scalar) {
    origami_digest digest;
    fr_encode(scalar, digest.bytes);
    return digest;
}

void transcript_bind(transcript *t, const char *label, const void *bytes, size_t size) {
    if (is_left_out_by_mutant(label)) {
        return;
    }
    if (t->hash == TRANSCRIPT_POSEIDON2) {
        sponge_absorb(&t->poseidon2, transcript_digest_scalar(digest_of(bytes, size)));
        return;
    }
    if (t->hash == TRANSCRIPT_KECCAK) {
        keccak_absorb(&t->keccak, bytes, size);
        return;
    }
    hash_with_length(t, label, strlen(label));
    hash_with_length(t, bytes, size);
}

// `bytes` are the values' own encoding.
static void bind_scalars(transcript *t, const char *label, const fr *values, size_t count,
                         const void *bytes, size_t size) {
    if (t->hash != TRANSCRIPT_POSEIDON2) {
        transcript_bind(t, label, bytes, size);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        sponge_absorb(&t->poseidon2, values[i]);
    }
}

void transcript_bind_u64(transcript *t, const char *label, uint64_t number) {
    bind_scalars(t, label, (fr[]){fr_from_u64(number)}, 1, &number, sizeof number);
}

void transcript_bind_digest(transcript *t, const char *label, origami_digest digest) {
    bind_scalars(t, label, (fr[]){transcript_digest_scalar(digest)}, 1, &digest, sizeof digest);
}

void transcript_bind_points(transcript *t, const char *label, const g1_bytes *points,
                            size_t count) {
    if (t->hash != TRANSCRIPT_POSEIDON2) {
        transcript_bind(t, label, points, count * sizeof *points);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        g1_affine point;
        fr pieces[G1_PIECES] = {0};
        if (g1_decode_many(&points[i], &point, 1) == 1) {
            g1_to_pieces(&point, pieces);
        }
        bind_scalars(t, label, pieces, G1_PIECES, NULL, 0);
    }
}

origami_digest transcript_digest(const transcript *t) {
    transcript copy = *t;
    if (t->hash == TRANSCRIPT_POSEIDON2) {
        return transcript_scalar_digest(sponge_draw(&copy.poseidon2));
    }
    transcript_bind(&copy, "digest", NULL, 0);
    uint8_t hash[HASH_BYTES];
    hash_so_far(&copy, hash);
    origami_digest digest;
    memcpy(digest.bytes, hash, sizeof digest.bytes);
    return digest;
}

static fr keccak_challenge(keccak *k) {
    uint8_t hash[KECCAK_BYTES];
    keccak_finish(*k, hash);
    *k = (keccak){0};
    keccak_absorb(k, hash, sizeof hash);
    return words_reduce(hash);
}

fr transcript_hash_challenge(transcript *t, const char *label) {
    if (t->hash == TRANSCRIPT_KECCAK) {
        return keccak_challenge(&t->keccak);
    }
    if (t->hash == TRANSCRIPT_POSEIDON2) {
        return sponge_draw(&t->poseidon2);
    }
    transcript_bind(t, "challenge", label, strlen(label));
    uint8_t hash[HASH_BYTES];
    hash_so_far(t, hash);
    return fr_from_wide(hash);
}

origami_status transcript_challenge(transcript *t, const char *label, fr *challenge,
                                    origami_error *err) {
    TRY(channel_flush(t->wire, err));
    if (t->wire->draw) {
        origami_value value = {0};
        if (!t->wire->draw(t->wire->user, label, &value)) {
            return FAIL(err, ORIGAMI_SYSTEM, "the challenge callback failed");
        }
        if (!fr_decode(value.bytes, challenge)) {
            return FAIL(err, ORIGAMI_INVALID, "the challenge '%s' reaches the modulus", label);
        }
        return ORIGAMI_OK;
    }
    *challenge = transcript_hash_challenge(t, label);
    return ORIGAMI_OK;
}

static fr odd_number(uint64_t word) {
    return fr_sub(fr_from_u64(word), fr_from_u64(~word));
}

fr transcript_shorten(fr challenge) {
    u256 words = fr_integer(challenge);
    return fr_add(odd_number(words.limb[0]), fr_mul(GLV_LAMBDA, odd_number(words.limb[1])));
}

static void bind_written(transcript *t, const char *label, size_t since) {
    const writer *out = t->wire->out;
    if (out->size > since) {
        transcript_bind(t, label, out->data + since, out->size - since);
    }
}

static void bind_read(transcript *t, const char *label, size_t since) {
    transcript_bind(t, label, t->wire->in->data + since, t->wire->in->at - since);
}

void transcript_send_scalars(transcript *t, const char *label, const fr *values, size_t count) {
    if (t->hash == TRANSCRIPT_KECCAK) {
        size_t since = t->wire->out->size;
        words_write_scalars(t->wire->out, values, count);
        bind_written(t, label, since);
        return;
    }
    uint8_t *space = write_space(t->wire->out, count * FR_BYTES);
    if (space) {
        vec_encode(space, values, count);
        bind_scalars(t, label, values, count, space, count * FR_BYTES);
    }
}

void transcript_send_points(transcript *t, const char *label, const g1 *points, size_t count) {
    if (t->hash == TRANSCRIPT_KECCAK) {
        size_t since = t->wire->out->size;
        for (size_t i = 0; i < count; i++) {
            words_write_points(t->wire->out, (g1_affine[]){g1_to_affine(&points[i])}, 1);
        }
        bind_written(t, label, since);
        return;
    }
    g1_bytes *space = (g1_bytes *)write_space(t->wire->out, count * sizeof(g1_bytes));
    if (!space) {
        return;
    }
    for (size_t done = 0; done < count; done += POINT_BATCH) {
        g1 moved[POINT_BATCH];
        g1_affine batch[POINT_BATCH];
        size_t size = min_size(POINT_BATCH, count - done);
        for (size_t i = 0; i < size; i++) {
            g1_add_affine(&moved[i], &points[done + i], &t->offset);
        }
        g1_to_affine_many(batch, moved, size);
        for (size_t i = 0; i < size; i++) {
            space[done + i] = g1_encode(&batch[i]);
        }
    }
    transcript_bind_points(t, label, space, count);
}

void transcript_send_encoded(transcript *t, const char *label, const g1_bytes *points,
                             size_t count) {
    write_bytes(t->wire->out, points, count * sizeof *points);
    transcript_bind_points(t, label, points, count);
}

origami_status transcript_receive_scalars(transcript *t, const char *label, fr *values,
                                          size_t count, origami_error *err) {
    if (t->hash == TRANSCRIPT_KECCAK) {
        size_t since = t->wire->in->at;
        TRY(words_read_scalars(t->wire->in, values, count, err));
        bind_read(t, label, since);
        return ORIGAMI_OK;
    }
    SCRATCH(scratch);
    uint8_t *bytes;
    NEW_RAW(&scratch, bytes, count * FR_BYTES);
    TRY(channel_read(t->wire, bytes, count * FR_BYTES, err));
    REQUIRE(vec_decode(values, bytes, count) == count,
            "a value in the proof reaches the modulus (%s)", label);
    bind_scalars(t, label, values, count, bytes, count * FR_BYTES);
    return ORIGAMI_OK;
}

origami_status transcript_receive_encoded(transcript *t, const char *label, g1_bytes *points,
                                          size_t count, origami_error *err) {
    TRY(channel_read(t->wire, points, count * sizeof *points, err));
    transcript_bind_points(t, label, points, count);
    return ORIGAMI_OK;
}

origami_status transcript_receive_points(transcript *t, const char *label, g1_affine *points,
                                         size_t count, origami_error *err) {
    if (t->hash == TRANSCRIPT_KECCAK) {
        size_t since = t->wire->in->at;
        TRY(words_read_points(t->wire->in, points, count, err));
        bind_read(t, label, since);
        return ORIGAMI_OK;
    }
    SCRATCH(scratch);
    g1_bytes *bytes;
    NEW_RAW(&scratch, bytes, count);
    TRY(transcript_receive_encoded(t, label, bytes, count, err));
    REQUIRE(g1_decode_many(bytes, points, count) == count,
            "a point in the proof is not on the curve (%s)", label);
    g1_affine back = g1_affine_neg(&t->offset);
    for (size_t i = 0; i < count && !g1_affine_is_infinity(&back); i++) {
        g1 moved = g1_from_affine(&points[i]);
        g1_add_affine(&moved, &moved, &back);
        points[i] = g1_to_affine(&moved);
    }
    return ORIGAMI_OK;
}
