// Runs the prover and the verifier as two processes, joined by a pair of sockets.
#include <stdio.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "parties.h"

static int report(const char *who, origami_status status, const origami_error *error) {
    if (status == ORIGAMI_OK) {
        return 0;
    }
    fprintf(stderr, "%s: %s\n", who, error->message);
    return status == ORIGAMI_FALSE ? 1 : 2;
}

// Plays the prover if there is a trace, and otherwise the verifier.
static int play(const char *circuit_path, const char *trace, const origami_value *r, int wire) {
    origami_error error;
    origami_circuit *circuit = NULL;
    origami_status status = origami_circuit_load(circuit_path, NULL, &circuit, &error);
    if (status == ORIGAMI_OK) {
        status = trace ? run_prover(circuit, trace, wire, &error)
                       : run_verifier(circuit, r, wire, &error);
    }
    origami_circuit_free(circuit);
    int outcome = report(trace ? "prover" : "verifier", status, &error);
    close(wire);
    return outcome;
}

int main(int argc, char **argv) {
    if (argc != 3 && argc != 4) {
        fputs("Usage: lookups CIRCUIT TRACE [R]\n", stderr);
        return 2;
    }
    origami_error error;
    origami_value r;
    if (argc == 4 && report("R", origami_value_parse(argv[3], &r, &error), &error)) {
        return 2;
    }

    // Fork first: the library's threads would not survive it.
    int ends[2];
    pid_t prover = socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 ? fork() : -1;
    if (prover < 0) {
        perror("cannot start the prover");
        return 2;
    }
    if (prover == 0) {
        close(ends[1]);
        return play(argv[1], argv[2], NULL, ends[0]);
    }
    close(ends[0]);
    int outcome = play(argv[1], NULL, argc == 4 ? &r : NULL, ends[1]);
    waitpid(prover, NULL, 0);
    return outcome;
}
