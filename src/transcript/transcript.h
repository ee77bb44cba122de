// Fiat-Shamir. Sending or receiving an element of a proof is what hashes it.
#pragma once

#include <sodium.h>

#include "curve/g1.h"
#include "hash/keccak.h"
#include "hash/sponge.h"

// Where a proof's bytes go or come from. Many transcripts take turns on one channel.
typedef struct {
    writer *out; // a prover's
    reader *in;  // a verifier's, unless it has `receive`

    // The interactive form: challenges come from `draw`, and `out` is emptied into `send` first.
    origami_send_fn *send;
    origami_receive_fn *receive;
    origami_draw_fn *draw;
    void *user;
} channel;

// Bytes that give the proof its structure. Whoever reads them must bind what they say.
MUST_CHECK origami_status channel_read(channel *from, void *bytes, size_t size, origami_error *err);
// Reports a failed write, and in the interactive form sends what was written.
MUST_CHECK origami_status channel_flush(channel *to, origami_error *err);

// The numbers are stored in the headers of proofs and states.
typedef enum {
    // BLAKE2b-512 over a sequence of items, each a label and some bytes with their lengths.
    TRANSCRIPT_BLAKE2B = 1,
    // The sponge of hash/sponge.h over the items' scalars, which a circuit can afford. It hashes no
    // label but the first: the context fixes what comes where.
    TRANSCRIPT_POSEIDON2 = 2,
    // Keccak-256 over the items' bytes, with no label, which a contract can afford. A challenge is
    // the hash modulo r, and the hash is the first of the next bytes. Scalars and points are sent
    // as
    // in words.h, and never in their own encoding. It has no digest and no interactive form.
    TRANSCRIPT_KECCAK = 3,
} transcript_hash;

typedef struct {
    union {
        crypto_generichash_blake2b_state blake2b;
        sponge poseidon2;
        keccak keccak;
    };
    transcript_hash hash;
    channel *wire;
    // transcript_send_points adds this to each point, and transcript_receive_points takes it off.
    // A verifier that is a circuit then never meets infinity. It starts as infinity itself.
    g1_affine offset;
} transcript;

void transcript_start_with(transcript *t, transcript_hash hash, channel *wire, const char *label);
// With BLAKE2b.
void transcript_start(transcript *t, channel *wire, const char *label);

// These hash what both sides already know. One call is one item.
void transcript_bind(transcript *t, const char *label, const void *bytes, size_t size);
void transcript_bind_u64(transcript *t, const char *label, uint64_t number);
void transcript_bind_digest(transcript *t, const char *label, origami_digest digest);
void transcript_bind_points(transcript *t, const char *label, const g1_bytes *points, size_t count);

// A digest of all the items so far.
origami_digest transcript_digest(const transcript *t);
// Under Poseidon2 a digest stands for a scalar.
fr transcript_digest_scalar(origami_digest digest);
origami_digest transcript_scalar_digest(fr scalar);

// The challenge that the hash gives.
fr transcript_hash_challenge(transcript *t, const char *label);
// That or, in the interactive form, the caller's.
MUST_CHECK origami_status transcript_challenge(transcript *t, const char *label, fr *challenge,
                                               origami_error *err);
// One of 2^128 scalars that are cheap to multiply a point by. With a and b the challenge's lowest
// two words of 64 bits, it is (2a + 1 - 2^64) + lambda (2b + 1 - 2^64).
fr transcript_shorten(fr challenge);

// One call is one item. A failed write shows at the next challenge or flush.
void transcript_send_scalars(transcript *t, const char *label, const fr *values, size_t count);
void transcript_send_points(transcript *t, const char *label, const g1 *points, size_t count);
void transcript_send_encoded(transcript *t, const char *label, const g1_bytes *points,
                             size_t count);

MUST_CHECK origami_status transcript_receive_scalars(transcript *t, const char *label, fr *values,
                                                     size_t count, origami_error *err);
MUST_CHECK origami_status transcript_receive_points(transcript *t, const char *label,
                                                    g1_affine *points, size_t count,
                                                    origami_error *err);
// For a caller that decodes them later, and checks then that they are points.
MUST_CHECK origami_status transcript_receive_encoded(transcript *t, const char *label,
                                                     g1_bytes *points, size_t count,
                                                     origami_error *err);
