#include "transcript/transcript.h"

#include <string.h>

#include "base/mutant.h"
#include "field/vector.h"

enum { HASH_BYTES = 64, POINT_BATCH = 64 };

origami_status channel_read(channel *from, void *bytes, size_t size, origami_error *err) {
    if (!from->receive) {
        return read_bytes(from->in, bytes, size, err);
    }
    if (size > 0 && !from->receive(from->user, bytes, size)) {
        return FAIL(err, ORIGAMI_SYSTEM, "the receive callback failed");
    }
    return ORIGAMI_OK;
}

origami_status channel_flush(channel *to, origami_error *err) {
    if (!to->out) {
        return ORIGAMI_OK;
    }
    TRY(writer_status(to->out, err));
    if (to->send && to->out->size > 0) {
        if (!to->send(to->user, to->out->data, to->out->size)) {
            return FAIL(err, ORIGAMI_SYSTEM, "the send callback failed");
        }
        writer_rewind(to->out, 0);
    }
    return ORIGAMI_OK;
}

static void hash_with_length(transcript *t, const void *bytes, uint64_t size) {
    crypto_generichash_blake2b_update(&t->hash, (const uint8_t *)&size, sizeof size);
    if (size > 0) {
        crypto_generichash_blake2b_update(&t->hash, bytes, size);
    }
}

static void hash_so_far(const transcript *t, uint8_t out[HASH_BYTES]) {
    crypto_generichash_blake2b_state copy = t->hash;
    crypto_generichash_blake2b_final(&copy, out, HASH_BYTES);
}

void transcript_start(transcript *t, channel *wire, const char *label) {
    t->wire = wire;
    crypto_generichash_blake2b_init(&t->hash, NULL, 0, HASH_BYTES);
    transcript_bind(t, "origami", label, strlen(label));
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

void transcript_bind(transcript *t, const char *label, const void *bytes, size_t size) {
    if (is_left_out_by_mutant(label)) {
        return;
    }
    hash_with_length(t, label, strlen(label));
    hash_with_length(t, bytes, size);
}

void transcript_bind_u64(transcript *t, const char *label, uint64_t number) {
    transcript_bind(t, label, &number, sizeof number);
}

origami_digest transcript_digest(const transcript *t) {
    transcript copy = *t;
    transcript_bind(&copy, "digest", NULL, 0);
    uint8_t hash[HASH_BYTES];
    hash_so_far(&copy, hash);
    origami_digest digest;
    memcpy(digest.bytes, hash, sizeof digest.bytes);
    return digest;
}

fr transcript_hash_challenge(transcript *t, const char *label) {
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

void transcript_send_bytes(transcript *t, const char *label, const void *bytes, size_t size) {
    write_bytes(t->wire->out, bytes, size);
    transcript_bind(t, label, bytes, size);
}

void transcript_send_scalars(transcript *t, const char *label, const fr *values, size_t count) {
    uint8_t *space = write_space(t->wire->out, count * FR_BYTES);
    if (space) {
        vec_encode(space, values, count);
        transcript_bind(t, label, space, count * FR_BYTES);
    }
}

void transcript_send_points(transcript *t, const char *label, const g1 *points, size_t count) {
    g1_bytes *space = (g1_bytes *)write_space(t->wire->out, count * sizeof(g1_bytes));
    if (!space) {
        return;
    }
    for (size_t done = 0; done < count; done += POINT_BATCH) {
        g1_affine batch[POINT_BATCH];
        size_t size = min_size(POINT_BATCH, count - done);
        g1_to_affine_many(batch, points + done, size);
        for (size_t i = 0; i < size; i++) {
            space[done + i] = g1_encode(&batch[i]);
        }
    }
    transcript_bind(t, label, space, count * sizeof(g1_bytes));
}

origami_status transcript_receive_bytes(transcript *t, const char *label, void *bytes, size_t size,
                                        origami_error *err) {
    TRY(channel_read(t->wire, bytes, size, err));
    transcript_bind(t, label, bytes, size);
    return ORIGAMI_OK;
}

origami_status transcript_receive_scalars(transcript *t, const char *label, fr *values,
                                          size_t count, origami_error *err) {
    TRY(transcript_receive_bytes(t, label, values, count * FR_BYTES, err));
    REQUIRE(vec_decode(values, (const uint8_t *)values, count) == count,
            "a value in the proof reaches the modulus (%s)", label);
    return ORIGAMI_OK;
}

origami_status transcript_receive_points(transcript *t, const char *label, g1_affine *points,
                                         size_t count, origami_error *err) {
    SCRATCH(scratch);
    g1_bytes *bytes;
    NEW_RAW(&scratch, bytes, count);
    TRY(transcript_receive_bytes(t, label, bytes, count * sizeof *bytes, err));
    REQUIRE(g1_decode_many(bytes, points, count) == count,
            "a point in the proof is not on the curve (%s)", label);
    return ORIGAMI_OK;
}
