#include "pass.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "progress.h"

enum { SLOTS = 2, MOST_WARNINGS = 10 };

typedef struct {
    origami_step **steps;   // one for each part, made when it is first needed
    const trace_file *from; // NULL marks the end
    uint64_t end;           // the bytes of all traces up to the end of this step
} slot;

// When reading ahead, the two threads hand the slots back and forth, in turn.
typedef struct {
    pass plan;
    const origami_circuit *circuit;
    origami_generator *generator; // or NULL
    slot slots[SLOTS];
    uint64_t taken;
    // Bytes of the traces: all of them (0 with a pipe), those taken, and those of skipped steps.
    uint64_t bytes, bytes_taken, bytes_skipped;
    sem_t vacant, filled;
    atomic_bool is_stopped;

    // The reader's own, until it has marked the end.
    origami_options *options;
    trace_file *file;
    char spool_path[32];
    origami_trace *trace;
    uint64_t steps;
    uint64_t file_start, offset; // the bytes of the earlier files, and those read of this one
    unsigned warnings;
    origami_status status;
    origami_error error;
} feed;

// A message about a spool must name the stream that it is a copy of.
static void rename_spool(const feed *in, origami_error *text) {
    size_t length = strlen(in->spool_path);
    if (length > 0 && strncmp(text->message, in->spool_path, length) == 0) {
        message_set(text, "%s%s", input_name(in->file->path), text->message + length);
    }
}

static void warn(void *user, const char *message) {
    feed *in = user;
    if (in->plan.is_repeat || in->warnings > MOST_WARNINGS) {
        return;
    }
    origami_error text;
    message_set(&text, "%s",
                in->warnings++ < MOST_WARNINGS ? message : "further warnings are not shown");
    rename_spool(in, &text);
    report_warning(NULL, text.message);
}

static void note_offset(void *user, const char *stage, uint64_t done, uint64_t total) {
    (void)stage, (void)total;
    ((feed *)user)->offset = done;
}

static origami_status open_file(feed *in, origami_error *err) {
    in->file->steps = 0;
    in->spool_path[0] = '\0';
    if (in->file->spool >= 0) {
        snprintf(in->spool_path, sizeof in->spool_path, "/proc/self/fd/%d", in->file->spool);
    }
    const char *path = in->spool_path[0] ? in->spool_path : in->file->path;
    return in->generator
               ? origami_trace_open_inputs(in->generator, path, in->options, &in->trace, err)
               : origami_trace_open(path, in->options, &in->trace, err);
}

static origami_status read_step(feed *in, slot *into, origami_error *err) {
    into->from = NULL;
    if (in->plan.stops_at_total && in->steps == in->plan.total) {
        return ORIGAMI_OK;
    }
    for (; in->file < in->plan.files + in->plan.count; in->file++) {
        origami_step **step = &into->steps[in->file->part];
        bool found = false;
        TRY(in->trace ? ORIGAMI_OK : open_file(in, err));
        TRY(*step ? ORIGAMI_OK : origami_step_new(in->circuit, in->file->part, step, err));
        TRY(in->generator && in->steps < in->plan.unmade
                ? origami_trace_skip_inputs(in->trace, &found, err)
                : origami_trace_next(in->trace, *step, &found, err));
        if (found) {
            in->steps++;
            in->file->steps++;
            into->from = in->file;
            into->end = in->file_start + in->offset;
            break;
        }
        in->file_start += in->offset;
        origami_trace_free(in->trace);
        in->trace = NULL;
    }
    return ORIGAMI_OK;
}

static void *read_ahead(void *user) {
    feed *in = user;
    for (bool more = true; more;) {
        while (sem_wait(&in->vacant) != 0) {
        }
        if (in->is_stopped) {
            break;
        }
        slot *next = &in->slots[in->steps % SLOTS];
        in->status = read_step(in, next, &in->error);
        more = next->from != NULL;
        sem_post(&in->filled);
    }
    return NULL;
}

static struct timespec in_a_moment(void) {
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    long nanoseconds = time.tv_nsec + 100000000;
    return (struct timespec){time.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
}

static origami_status take_step(feed *in, const slot *next, origami_error *err) {
    origami_status status = in->plan.take(in->plan.user, next->steps[next->from->part], err);
    in->bytes_taken = next->end;
    in->bytes_skipped = ++in->taken <= in->plan.skipped ? next->end : in->bytes_skipped;
    return message_about(input_name(next->from->path), status, err);
}

// Unless the steps have been counted, their total is judged by the bytes that they took so far.
static progress progress_of(const feed *in) {
    const pass *plan = &in->plan;
    if (in->taken < plan->skipped) {
        return (progress){"Skipping", in->taken, plan->skipped, .unit = "steps"};
    }
    progress now = {plan->doing, in->taken - plan->skipped, .unit = "steps"};
    if (plan->total > 0) {
        now.total = plan->total - plan->skipped;
    } else if (in->bytes >= in->bytes_taken && in->bytes_taken > in->bytes_skipped) {
        double share =
            (double)(in->bytes_taken - in->bytes_skipped) / (double)(in->bytes - in->bytes_skipped);
        now.total = (uint64_t)((double)now.done / share + 0.5);
        now.is_estimate = true;
    }
    return now;
}

static origami_status tick(feed *in, origami_error *err) {
    progress_show(progress_of(in));
    return in->plan.tick ? in->plan.tick(in->plan.user, err) : ORIGAMI_OK;
}

static origami_status reading_outcome(feed *in, origami_error *err) {
    rename_spool(in, &in->error);
    return in->status ? FAIL(in->status, "%s", in->error.message) : ORIGAMI_OK;
}

static origami_status read_and_take_in_turn(feed *in, origami_error *err) {
    for (;;) {
        in->status = read_step(in, &in->slots[0], &in->error);
        if (!in->slots[0].from) {
            return reading_outcome(in, err);
        }
        TRY(take_step(in, &in->slots[0], err));
        TRY(tick(in, err));
    }
}

static origami_status take_as_they_come(feed *in, origami_error *err) {
    for (;;) {
        struct timespec deadline = in_a_moment();
        if (sem_timedwait(&in->filled, &deadline) == 0) {
            const slot *next = &in->slots[in->taken % SLOTS];
            if (!next->from) {
                return reading_outcome(in, err);
            }
            TRY(take_step(in, next, err));
            sem_post(&in->vacant);
        }
        TRY(tick(in, err));
    }
}

static origami_status feed_prepare(feed *in, origami_error *err) {
    in->file = in->plan.files;
    sem_init(&in->vacant, 0, SLOTS);
    sem_init(&in->filled, 0, 0);
    for (size_t i = 0; i < SLOTS; i++) {
        in->slots[i].steps = calloc(origami_circuit_parts(in->circuit), sizeof(origami_step *));
        if (!in->slots[i].steps) {
            return OUT_OF_MEMORY;
        }
    }
    TRY(origami_options_new(&in->options, err));
    origami_options_set_threads(in->options, 1);
    origami_options_set_warnings(in->options, warn, in);
    origami_options_set_progress(in->options, note_offset, in);
    return ORIGAMI_OK;
}

static void feed_free(feed *in) {
    origami_trace_free(in->trace);
    origami_options_free(in->options);
    for (slot *each = in->slots; each < in->slots + SLOTS && each->steps; each++) {
        for (uint32_t part = 0; part < origami_circuit_parts(in->circuit); part++) {
            origami_step_free(each->steps[part]);
        }
        free(each->steps);
    }
    sem_destroy(&in->vacant);
    sem_destroy(&in->filled);
    free(in);
}

// False if one of them is a pipe, whose size nobody knows.
static bool measure_files(feed *in) {
    uint64_t bytes = 0;
    for (const trace_file *file = in->plan.files; file < in->plan.files + in->plan.count; file++) {
        if (file->spool < 0 && input_is_stream(file->path)) {
            return false;
        }
        struct stat facts;
        if ((file->spool < 0 ? stat(file->path, &facts) : fstat(file->spool, &facts)) == 0) {
            bytes += (uint64_t)facts.st_size;
        }
    }
    in->bytes = bytes;
    return true;
}

// A small witness takes less time to make than to hand to another thread.
static bool pays_to_work_ahead(const job *work) {
    enum { LEAST_WIRES = 1024 };
    return work->generator && work->threads > 1 &&
           origami_circuit_trace_rows(work->circuit, 0) >= LEAST_WIRES;
}

static origami_status feed_run(feed *in, job *work, origami_error *err) {
    TRY(feed_prepare(in, err));
    if (measure_files(in) && !pays_to_work_ahead(work)) {
        return read_and_take_in_turn(in, err);
    }
    pthread_t reader;
    if (pthread_create(&reader, NULL, read_ahead, in) != 0) {
        return FAIL(ORIGAMI_NO_MEMORY, "out of memory or threads: cannot start reading the traces");
    }
    origami_status status = take_as_they_come(in, err);
    in->is_stopped = true;
    sem_post(&in->vacant);
    // After a failure, the reader may be waiting on a pipe that stays silent for ever.
    struct timespec deadline = in_a_moment();
    work->is_still_read = pthread_timedjoin_np(reader, NULL, status ? &deadline : NULL) != 0;
    return status;
}

origami_status pass_run(job *work, pass plan, origami_error *err) {
    feed *in = calloc(1, sizeof *in);
    if (!in) {
        return OUT_OF_MEMORY;
    }
    if (!plan.files) {
        plan.files = work->traces.files;
        plan.count = work->traces.count;
    }
    in->plan = plan;
    in->circuit = work->circuit;
    in->generator = work->generator;
    origami_status status = feed_run(in, work, err);
    if (!work->is_still_read) {
        feed_free(in);
    }
    return status; // NOLINT(clang-analyzer-unix.Malloc): the reader has it, until the process ends
}
