// What the ranks say to each other. A failure of MPI itself ends the job.
#pragma once

#include "job.h"

typedef struct {
    size_t rank, count;
    unsigned threads; // this one's share of the job's cores on its machine
} ranks;

ranks ranks_start(int *argc, char ***argv);
// Every rank calls this. It gives the status and the message of the first that failed.
origami_status ranks_agree(const ranks *all, origami_status status, origami_error *err);
// Ends the whole job from one rank, with its message and exit status.
_Noreturn void ranks_abort(const ranks *all, origami_status status, const origami_error *err);
// Waits for the others without taking a core from them, and leaves MPI.
void ranks_stop(void);

// Every rank calls these. Rank 0's bytes reach all.
void ranks_broadcast(void *bytes, size_t size);
// Each byte becomes the OR of that byte over all ranks: they fill in their own share of zeros.
void ranks_gather(void *bytes, size_t size);

void ranks_send(size_t to, const origami_buffer *bytes);
origami_status ranks_receive(size_t from, input_bytes *bytes, origami_error *err);
