#include "mpi/share.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "circom.h"
#include "pass.h"

typedef struct {
    job *work;
    const ranks *all;
    uint64_t total;          // the steps of the whole run
    size_t busy;             // the ranks that have steps: the first ones
    uint64_t begin, end;     // this rank's steps
    uint64_t next;           // the step that a pass is at
    origami_digest *digests; // during the first of two passes: one for each step of the run
} share;

// Where share `index` of `shares` starts, among `total` things.
static uint64_t boundary(uint64_t total, size_t index, size_t shares) {
    return index >= shares ? total : (uint64_t)((unsigned __int128)total * index / shares);
}

// Only rank 0 has the job's standard input and pipes, so it gives the others a copy.
static origami_status spread_stream(const ranks *all, trace_file *file, origami_error *err) {
    if (all->rank == 0) {
        TRY(traces_spool(file, err));
        lseek(file->spool, 0, SEEK_SET);
    }
    uint8_t chunk[1 << 16];
    for (size_t size = 1; size > 0;) {
        if (all->rank == 0) {
            TRY(input_take(file->spool, file->path, chunk, sizeof chunk, &size, err));
        }
        ranks_broadcast(&size, sizeof size);
        ranks_broadcast(chunk, size);
        TRY(all->rank > 0 ? traces_spool_more(file, chunk, size, err) : ORIGAMI_OK);
    }
    return ORIGAMI_OK;
}

// Only rank 0 lists the files, since a list may come through a pipe too.
static origami_status spread_file(const share *own, size_t index, origami_error *err) {
    trace_list *traces = &own->work->traces;
    struct {
        uint32_t part, is_stream, length;
    } head = {0};
    char path[PATH_MAX] = {0}; // Rank 0 could open it, so it is no longer.
    if (own->all->rank == 0) {
        head.part = traces->files[index].part;
        head.is_stream = input_is_stream(traces->files[index].path);
        head.length = (uint32_t)strnlen(traces->files[index].path, sizeof path - 1);
        memcpy(path, traces->files[index].path, head.length);
    }
    ranks_broadcast(&head, sizeof head);
    ranks_broadcast(path, head.length);
    TRY(own->all->rank > 0 ? traces_append(traces, path, head.part, err) : ORIGAMI_OK);
    return head.is_stream ? spread_stream(own->all, &traces->files[index], err) : ORIGAMI_OK;
}

static origami_status spread_files(const share *own, origami_error *err) {
    size_t count = own->work->traces.count;
    ranks_broadcast(&count, sizeof count);
    for (size_t i = 0; i < count; i++) {
        TRY(spread_file(own, i, err));
    }
    return ORIGAMI_OK;
}

static origami_status ignore_step(void *user, origami_step *step, origami_error *err) {
    (void)user, (void)step, (void)err;
    return ORIGAMI_OK;
}

// Each rank counts the steps in some of the files, and all learn the counts.
static origami_status count_steps(share *own, origami_error *err) {
    const trace_list *traces = &own->work->traces;
    size_t first = boundary(traces->count, own->all->rank, own->all->count);
    size_t last = boundary(traces->count, own->all->rank + 1, own->all->count);
    pass counting = {.doing = "Counting",
                     .take = ignore_step,
                     .files = traces->files + first,
                     .count = last - first,
                     .unmade = UINT64_MAX};
    TRY(pass_run(own->work, counting, err));
    uint64_t *counts = calloc(traces->count, sizeof *counts);
    if (!counts) {
        return OUT_OF_MEMORY;
    }
    for (size_t i = first; i < last; i++) {
        counts[i] = traces->files[i].steps;
    }
    ranks_gather(counts, traces->count * sizeof *counts);
    for (size_t i = 0; i < traces->count; i++) {
        traces->files[i].counted = counts[i];
        own->total += counts[i];
    }
    free(counts);
    return own->total ? ORIGAMI_OK : REFUSE("the traces hold no steps");
}

// Skips whole files ahead of this rank's share without reading them, and says how many.
static origami_status skip_files(share *own, origami_step **blanks, size_t *skipped,
                                 origami_error *err) {
    const job *work = own->work;
    for (const trace_file *file = work->traces.files; own->next + file->counted <= own->begin;
         file++, ++*skipped) {
        origami_step **blank = &blanks[file->part];
        TRY(*blank ? ORIGAMI_OK : origami_step_new(work->circuit, file->part, blank, err));
        for (uint64_t i = 0; i < file->counted; i++, own->next++) {
            TRY(origami_prover_skip(work->prover, *blank, err));
        }
    }
    return ORIGAMI_OK;
}

static origami_status skip_unread(share *own, size_t *skipped, origami_error *err) {
    uint32_t parts = origami_circuit_parts(own->work->circuit);
    origami_step **blanks = calloc(parts, sizeof(origami_step *));
    if (!blanks) {
        return OUT_OF_MEMORY;
    }
    origami_status status = skip_files(own, blanks, skipped, err);
    for (uint32_t part = 0; part < parts; part++) {
        origami_step_free(blanks[part]);
    }
    free(blanks);
    return status;
}

static origami_status take_step(void *user, origami_step *step, origami_error *err) {
    share *own = user;
    origami_prover *prover = own->work->prover;
    uint64_t index = own->next++;
    if (index < own->begin) {
        return origami_prover_skip(prover, step, err);
    }
    return own->digests ? origami_prover_preview(prover, step, &own->digests[index], err)
                        : origami_prover_fold(prover, step, err);
}

static origami_status pass_over_share(share *own, const char *doing, origami_error *err) {
    const trace_list *traces = &own->work->traces;
    if (own->begin == own->end) {
        return ORIGAMI_OK;
    }
    size_t skipped = 0;
    own->next = 0;
    if (own->work->generator) {
        TRY(circom_start(own->work, err));
    } else if (!origami_circuit_carries(own->work->circuit)) {
        TRY(skip_unread(own, &skipped, err));
    }
    pass plan = {.doing = doing,
                 .take = take_step,
                 .user = own,
                 .files = traces->files + skipped,
                 .count = traces->count - skipped,
                 .total = own->end - own->next,
                 .skipped = own->begin - own->next,
                 .unmade = job_is_chained(own->work) ? 0 : own->begin,
                 .stops_at_total = true,
                 .is_repeat = true};
    TRY(pass_run(own->work, plan, err));
    return own->next == own->end
               ? ORIGAMI_OK
               : REFUSE("the traces have fewer steps than when they were counted");
}

static origami_status preview(share *own, origami_error *err) {
    own->digests = calloc(own->total, sizeof *own->digests);
    if (!own->digests) {
        return OUT_OF_MEMORY;
    }
    origami_status status = pass_over_share(own, "Committing", err);
    if (!status) {
        ranks_gather(own->digests, own->total * sizeof *own->digests);
    }
    if (!status && own->begin < own->end) {
        status = origami_prover_seal(own->work->prover, own->digests, own->total, err);
    }
    free(own->digests);
    own->digests = NULL;
    return status;
}

// In round k, each rank that is an odd multiple of 2^k hands its run to the one 2^k before it.
static origami_status merge_up(const share *own, origami_error *err) {
    job *work = own->work;
    size_t rank = own->all->rank;
    for (size_t gap = 1; rank < own->busy && gap < own->busy; gap *= 2) {
        if (rank & gap) {
            TRY(origami_prover_save(work->prover, &work->made, err));
            ranks_send(rank - gap, &work->made);
            break;
        }
        if (rank + gap < own->busy) {
            report_progress("Merging the shares");
            TRY(ranks_receive(rank + gap, &work->loaded, err));
            TRY(origami_prover_merge(work->prover, work->loaded.data, work->loaded.size, err));
        }
    }
    input_bytes_free(&work->loaded);
    return ORIGAMI_OK;
}

origami_status share_prove(job *work, const ranks *all, origami_error *err) {
    share own = {.work = work, .all = all};
    TRY(spread_files(&own, err));
    TRY(count_steps(&own, err));
    own.busy = own.total < all->count ? own.total : all->count;
    own.begin = boundary(own.total, all->rank, own.busy);
    own.end = boundary(own.total, all->rank + 1, own.busy);
    TRY(origami_circuit_is_across_steps(work->circuit) ? preview(&own, err) : ORIGAMI_OK);
    TRY(pass_over_share(&own, "Folding", err));
    TRY(merge_up(&own, err));
    return all->rank == 0 ? job_write_proof(work, err) : ORIGAMI_OK;
}
