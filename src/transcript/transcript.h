// Fiat-Shamir. Sending or receiving an element of a proof is what hashes it.
#pragma once

#include <sodium.h>

#include "curve/g1.h"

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

// BLAKE2b-512 over a sequence of items, each a label and some bytes with their lengths.
typedef struct {
    crypto_generichash_blake2b_state hash;
    channel *wire;
} transcript;

void transcript_start(transcript *t, channel *wire, const char *label);
// Hashes what both sides already know.
void transcript_bind(transcript *t, const char *label, const void *bytes, size_t size);
void transcript_bind_u64(transcript *t, const char *label, uint64_t number);
// A digest of all the items so far.
origami_digest transcript_digest(const transcript *t);
// The challenge that the hash gives.
fr transcript_hash_challenge(transcript *t, const char *label);
// That or, in the interactive form, the caller's.
MUST_CHECK origami_status transcript_challenge(transcript *t, const char *label, fr *challenge,
                                               origami_error *err);

// One call is one item. A failed write shows at the next challenge or flush.
void transcript_send_bytes(transcript *t, const char *label, const void *bytes, size_t size);
void transcript_send_scalars(transcript *t, const char *label, const fr *values, size_t count);
void transcript_send_points(transcript *t, const char *label, const g1 *points, size_t count);

MUST_CHECK origami_status transcript_receive_bytes(transcript *t, const char *label, void *bytes,
                                                   size_t size, origami_error *err);
MUST_CHECK origami_status transcript_receive_scalars(transcript *t, const char *label, fr *values,
                                                     size_t count, origami_error *err);
MUST_CHECK origami_status transcript_receive_points(transcript *t, const char *label,
                                                    g1_affine *points, size_t count,
                                                    origami_error *err);
