// The library as a guest in a process that forks, unloads it, or has little to give.
#include <dlfcn.h>
#include <glob.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/prover.h"
#include "support/scoped.h"
#include "support/specimen.h"

enum { TEAM = 4, ROWS = 1 << 10, PATIENCE_SECONDS = 300, NOBODY = 65534 };

typedef struct {
    const origami_circuit *circuit;
    origami_options *options;
    origami_prover *prover;
    origami_buffer proof;
    fr *blinds; // in memory that children share with their parent
    origami_status status;
} job;

typedef origami_status job_fn(job *j);

static void assert_child_succeeds(job_fn *work, job *j) {
    int status = 0;
    pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        _exit((int)work(j));
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static job job_for(const origami_circuit *circuit, unsigned threads) {
    job j = {.circuit = circuit, .options = options_for(variant_at(2), false)};
    origami_options_set_threads(j.options, threads);
    return j;
}

static origami_status prove(job *j) {
    SCOPED(prover, own);
    TRY(origami_prover_new(j->circuit, j->options, &own, NULL));
    TRY(fold_specimen(own, j->circuit, 2, NULL));
    origami_buffer_free(&j->proof);
    return origami_prover_finish(own, &j->proof, NULL);
}

static origami_status verify(job *j) {
    SCOPED(verifier, verifier);
    SCOPED(statement, statement);
    TRY(origami_verifier_new(j->circuit, j->options, &verifier, NULL));
    return origami_verify(verifier, j->proof.data, j->proof.size, &statement, NULL);
}

static origami_status prove_and_verify(job *j) {
    TRY(prove(j));
    return verify(j);
}

TEST(the_child_of_a_process_with_threads_proves) {
    SCOPED(circuit, circuit);
    job j = job_for(circuit = specimen_circuit(SPECIMEN_PLAIN, ROWS), TEAM);
    assert_ok(prove(&j));
    assert_child_succeeds(prove_and_verify, &j);
    origami_buffer_free(&j.proof);
}

// The limit does not bind root.
static origami_status verify_with_few_threads(job *j) {
    if (geteuid() == 0 && setuid(NOBODY) != 0) {
        print_message("The limit on threads does not hold here.\n");
    }
    return setrlimit(RLIMIT_NPROC, &(struct rlimit){8, 8}) == 0 ? verify(j) : ORIGAMI_SYSTEM;
}

TEST(a_verifier_goes_on_with_fewer_threads_than_it_asked_for) {
    SCOPED(circuit, circuit);
    job j = job_for(circuit = specimen_circuit(SPECIMEN_PLAIN, ROWS), 1);
    assert_ok(prove(&j));
    origami_options_set_threads(j.options, 16);
    for (int i = 0; i < 5; i++) {
        assert_child_succeeds(verify_with_few_threads, &j);
    }
    origami_buffer_free(&j.proof);
}

static origami_status pass_one_step(job *j, bool preview) {
    SCOPED(step, step);
    step = specimen_step(j->circuit, 0);
    TRY(preview ? origami_prover_preview(j->prover, step, NULL, NULL)
                : origami_prover_fold(j->prover, step, NULL));
    const part_prover *own = &j->prover->core.parts[0];
    memcpy(j->blinds, own->step.blinds, own->context.layout->points * sizeof(fr));
    return ORIGAMI_OK;
}

static origami_status preview_one_step(job *j) {
    return pass_one_step(j, true);
}

static origami_status fold_one_step(job *j) {
    return pass_one_step(j, false);
}

// Of the step's blinding factors, how many a child and then its parent both use.
static size_t blinds_in_common(job_fn *work, job *j) {
    enum { MOST = 64 };
    size_t count = j->prover->core.protocol.layouts[0].points, same = 0;
    assert_in_range(count, 2, MOST);
    fr own[MOST],
        *childs = mmap(NULL, sizeof own, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    j->blinds = childs;
    assert_child_succeeds(work, j);
    j->blinds = own;
    assert_ok(work(j));
    j->blinds = NULL;
    for (size_t i = 0; i < count; i++) {
        same += fr_equal(own[i], childs[i]);
    }
    munmap(childs, sizeof own);
    return same;
}

TEST(a_forked_prover_draws_blinding_factors_of_its_own) {
    job plain = job_for(circuit_of("rows 4\nwitness x, y\ngate g: x = y\n"), 1);
    plain.prover = prover_for(plain.circuit, plain.options);
    assert_int_equal(blinds_in_common(fold_one_step, &plain), 0);

    job across = job_for(circuit_of("rows 4\nwitness x, y\nshuffle s across steps: x = y\n"), 1);
    across.prover = prover_for(across.circuit, across.options);
    assert_int_equal(blinds_in_common(preview_one_step, &across), 0);
    // The second pass must send the commitments to x and y that the first hashed.
    assert_ok(origami_prover_seal(across.prover, NULL, 0, &error));
    assert_int_equal(blinds_in_common(fold_one_step, &across), 2);
}

static size_t threads_in_process(void) {
    glob_t found;
    assert_int_equal(glob("/proc/self/task/*", 0, NULL, &found), 0);
    size_t count = found.gl_pathc;
    globfree(&found);
    return count;
}

#define LOADED(function) ((__typeof__(function) *)dlsym(library, #function))

TEST(unloading_the_library_ends_its_threads) {
    static const char text[] = "rows 65536\nfixed f = row * row\nwitness x\ngate g: x = f\n";
    size_t before = threads_in_process();
    void *library = dlopen(SHARED_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    assert_non_null(library);
    origami_options *options;
    origami_circuit *circuit;
    assert_ok(LOADED(origami_options_new)(&options, &error));
    LOADED(origami_options_set_threads)(options, TEAM);
    assert_ok(LOADED(origami_circuit_parse)(text, strlen(text), "c", options, &circuit, &error));
    assert_int_equal(threads_in_process(), before + TEAM - 1);
    LOADED(origami_circuit_free)(circuit);
    LOADED(origami_options_free)(options);
    assert_int_equal(dlclose(library), 0);
    // A thread that was joined can stay on the list for a moment.
    for (int i = 0; i < 1000 * PATIENCE_SECONDS && threads_in_process() > before; i++) {
        usleep(1000);
    }
    assert_int_equal(threads_in_process(), before);
}

static void *prove_on_thread(void *context) {
    job *j = context;
    j->status = prove_and_verify(j);
    return NULL;
}

TEST(proving_fits_in_the_stack_that_the_manual_asks_for) {
    for (specimen which = 0; which < SPECIMENS; which++) {
        SCOPED(circuit, circuit);
        job j = job_for(circuit = specimen_circuit(which, ROWS), 1);
        pthread_t thread;
        pthread_attr_t attributes;
        pthread_attr_init(&attributes);
        pthread_attr_setstacksize(&attributes, 512 << 10);
        assert_int_equal(pthread_create(&thread, &attributes, prove_on_thread, &j), 0);
        assert_int_equal(pthread_join(thread, NULL), 0);
        pthread_attr_destroy(&attributes);
        assert_ok(j.status);
        origami_buffer_free(&j.proof);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_child_of_a_process_with_threads_proves),
        cmocka_unit_test(a_verifier_goes_on_with_fewer_threads_than_it_asked_for),
        cmocka_unit_test(a_forked_prover_draws_blinding_factors_of_its_own),
        cmocka_unit_test(unloading_the_library_ends_its_threads),
        cmocka_unit_test(proving_fits_in_the_stack_that_the_manual_asks_for),
    };
    return run_with_setup(tests);
}
