#include "worker.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static origami_status send_answer(const json_t *answer, origami_error *err) {
    if (json_dumpf(answer, stdout, 0) != 0 || putchar('\n') == EOF || fflush(stdout) != 0) {
        return FAIL(err, ORIGAMI_SYSTEM, "cannot write an answer");
    }
    return ORIGAMI_OK;
}

static origami_status time_job(const job *wanted, size_t repeats, void *context, json_t *times,
                               origami_error *err) {
    for (size_t i = 0; i < repeats; i++) {
        if (wanted->prepare) {
            TRY(wanted->prepare(context, err));
        }
        double start = now();
        TRY(wanted->run(context, err));
        json_array_append_new(times, json_real(now() - start));
    }
    return ORIGAMI_OK;
}

static const job *find_job(const job *jobs, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(jobs[i].name, name) == 0) {
            return &jobs[i];
        }
    }
    return NULL;
}

origami_status worker_serve(const job *jobs, size_t count, report_fn *report, void *context,
                            origami_error *err) {
    const char *backend = NULL;
    TRY(origami_backend(&backend, err));
    json_auto_t *greeting = json_pack("{ss}", "backend", backend);
    TRY(send_answer(greeting, err));

    char name[32];
    char number[32];
    while (scanf("%31s %31s", name, number) == 2) {
        const job *wanted = find_job(jobs, count, name);
        if (!wanted) {
            return FAIL(err, ORIGAMI_INVALID, "unknown job %s", name);
        }
        size_t repeats = 0;
        TRY(worker_number(number, &repeats, err));
        json_auto_t *answer = json_pack("{s[]}", "times");
        TRY(time_job(wanted, repeats, context, json_object_get(answer, "times"), err));
        report(context, answer);
        TRY(send_answer(answer, err));
    }
    return ORIGAMI_OK;
}

origami_status worker_number(const char *text, size_t *number, origami_error *err) {
    char *end = NULL;
    *number = strtoul(text, &end, 10);
    if (*end != '\0' || *number == 0 || *number > UINT32_MAX) {
        return FAIL(err, ORIGAMI_INVALID, "expected a positive number, not %s", text);
    }
    return ORIGAMI_OK;
}

int worker_exit(origami_status status, const origami_error *err) {
    if (status == ORIGAMI_OK) {
        return EXIT_SUCCESS;
    }
    (void)fprintf(stderr, "%s\n", err->message);
    return EXIT_FAILURE;
}
