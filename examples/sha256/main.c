// sha256 prove|trace CIRCUIT FILE: writes a proof of the file's SHA-256, or only its trace.
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "tracer.h"

static const char USAGE[] = "usage: sha256 prove CIRCUIT FILE [--recursive] > PROOF\n"
                            "       sha256 trace CIRCUIT FILE | origami COMMAND CIRCUIT - ...\n"
                            "A FILE of - is standard input.\n";

static origami_status system_failure(const char *what, origami_error *error) {
    snprintf(error->message, sizeof error->message, "%s: %s", what, strerror(errno));
    return ORIGAMI_SYSTEM;
}

// Writes and frees what a call with this status has made.
static origami_status emit(origami_status status, origami_buffer *bytes, origami_error *error) {
    if (status == ORIGAMI_OK &&
        (fwrite(bytes->data, 1, bytes->size, stdout) < bytes->size || fflush(stdout) != 0)) {
        status = system_failure("standard output", error);
    }
    origami_buffer_free(bytes);
    return status;
}

// Folds each step or, without a prover, writes it. Only one is in memory at a time.
static origami_status run_steps(const origami_circuit *circuit, FILE *file, origami_prover *prover,
                                origami_error *error) {
    message_reader reader = {.file = file};
    tracer *steps = NULL;
    origami_status status = tracer_new(circuit, &steps, error);
    while (status == ORIGAMI_OK && !reader.closed) {
        origami_step *step;
        origami_buffer bytes = {0};
        status = tracer_read(steps, &reader, &step, error);
        if (status == ORIGAMI_OK) {
            status = prover ? origami_prover_fold(prover, step, error)
                            : emit(origami_step_save(step, &bytes, error), &bytes, error);
        }
    }
    tracer_free(steps);
    return status;
}

static origami_status prove(const origami_circuit *circuit, FILE *file, bool recursive,
                            origami_error *error) {
    origami_options *options;
    origami_prover *prover = NULL;
    origami_buffer proof = {0};
    origami_status status = origami_options_new(&options, error);
    if (status == ORIGAMI_OK) {
        origami_options_set_recursive(options, recursive);
        status = origami_prover_new(circuit, options, &prover, error);
    }
    if (status == ORIGAMI_OK) {
        status = run_steps(circuit, file, prover, error);
    }
    if (status == ORIGAMI_OK) {
        status = emit(origami_prover_finish(prover, &proof, error), &proof, error);
    }
    origami_prover_free(prover);
    origami_options_free(options);
    return status;
}

static origami_status run(bool proves, bool recursive, const char *circuit_path, const char *path,
                          origami_error *error) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file) {
        return system_failure(path, error);
    }
    origami_circuit *circuit;
    origami_status status = origami_circuit_load(circuit_path, NULL, &circuit, error);
    if (status == ORIGAMI_OK) {
        status =
            proves ? prove(circuit, file, recursive, error) : run_steps(circuit, file, NULL, error);
    }
    origami_circuit_free(circuit);
    fclose(file);
    return status;
}

int main(int argc, char **argv) {
    bool recursive = argc == 5 && strcmp(argv[4], "--recursive") == 0;
    bool proves = (argc == 4 || recursive) && strcmp(argv[1], "prove") == 0;
    bool traces = argc == 4 && strcmp(argv[1], "trace") == 0;
    if ((!proves && !traces) || isatty(STDOUT_FILENO)) {
        fputs(USAGE, stderr);
        return 2;
    }
    origami_error error;
    origami_status status = run(proves, recursive, argv[2], argv[3], &error);
    if (status != ORIGAMI_OK) {
        fprintf(stderr, "sha256: %s\n", error.message);
        return status == ORIGAMI_FALSE ? 1 : 2;
    }
    return 0;
}
