#include "mpi/ranks.h"

#include <mpi.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>

#include "mpi/cores.h"

// MPI counts in ints, so long messages go in pieces.
enum { PIECE = 1 << 28 };

static int piece_at(size_t done, size_t size) {
    return size - done < PIECE ? (int)(size - done) : PIECE;
}

static unsigned share_of_cores(void) {
    int on_machine = 0;
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &on_machine);
    cpu_set_t own[8] = {0}, joint[8]; // room for the 8192 CPUs that Linux can have
    (void)sched_getaffinity(0, sizeof own, own);
    MPI_Allreduce(own, joint, sizeof own, MPI_BYTE, MPI_BOR, machine);
    MPI_Comm_free(&machine);
    core_counts cores = {.of_rank = (size_t)CPU_COUNT_S(sizeof own, own),
                         .of_job = (size_t)CPU_COUNT_S(sizeof joint, joint),
                         .usable = origami_cores()};
    return cores_share(cores, (size_t)on_machine);
}

ranks ranks_start(int *argc, char ***argv) {
    int provided = 0, rank = 0, count = 0;
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return (ranks){(size_t)rank, (size_t)count, share_of_cores()};
}

// MPI's own waiting spins, which would slow the ranks that still work on this machine.
static void doze_until(MPI_Request *request) {
    for (int is_done = 0;; nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL)) {
        MPI_Test(request, &is_done, MPI_STATUS_IGNORE);
        if (is_done) {
            return;
        }
    }
}

static void wait_for_all(void) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    doze_until(&request);
}

origami_status ranks_agree(const ranks *all, origami_status status, origami_error *err) {
    int first = (int)(status ? all->rank : all->count), code = (int)status;
    wait_for_all();
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    if (first == (int)all->count) {
        return ORIGAMI_OK;
    }
    MPI_Bcast(&code, 1, MPI_INT, first, MPI_COMM_WORLD);
    MPI_Bcast(err->message, sizeof err->message, MPI_CHAR, first, MPI_COMM_WORLD);
    if (first > 0) {
        message_set(err, "rank %d: %s", first, err->message);
    }
    return (origami_status)code;
}

void ranks_abort(const ranks *all, origami_status status, const origami_error *err) {
    origami_error told;
    message_set(&told, "rank %zu: %s", all->rank, err->message);
    report_error(&told);
    MPI_Abort(MPI_COMM_WORLD, report_exit_status(status));
    _Exit(report_exit_status(status));
}

void ranks_stop(void) {
    wait_for_all();
    MPI_Finalize();
}

void ranks_broadcast(void *bytes, size_t size) {
    for (size_t done = 0; done < size; done += PIECE) {
        MPI_Bcast((char *)bytes + done, piece_at(done, size), MPI_BYTE, 0, MPI_COMM_WORLD);
    }
}

void ranks_gather(void *bytes, size_t size) {
    wait_for_all();
    for (size_t done = 0; done < size; done += PIECE) {
        MPI_Allreduce(MPI_IN_PLACE, (char *)bytes + done, piece_at(done, size), MPI_BYTE, MPI_BOR,
                      MPI_COMM_WORLD);
    }
}

void ranks_send(size_t to, const origami_buffer *bytes) {
    uint64_t size = bytes->size;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Issend(&size, 1, MPI_UINT64_T, (int)to, 0, MPI_COMM_WORLD, &request);
    doze_until(&request);
    for (size_t done = 0; done < size; done += PIECE) {
        MPI_Send(bytes->data + done, piece_at(done, size), MPI_BYTE, (int)to, 0, MPI_COMM_WORLD);
    }
}

origami_status ranks_receive(size_t from, input_bytes *bytes, origami_error *err) {
    uint64_t size = 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(&size, 1, MPI_UINT64_T, (int)from, 0, MPI_COMM_WORLD, &request);
    doze_until(&request);
    input_bytes_free(bytes);
    *bytes = (input_bytes){calloc(size + 1, 1), size};
    if (!bytes->data) {
        return OUT_OF_MEMORY;
    }
    for (size_t done = 0; done < size; done += PIECE) {
        MPI_Recv(bytes->data + done, piece_at(done, size), MPI_BYTE, (int)from, 0, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
    }
    return ORIGAMI_OK;
}
