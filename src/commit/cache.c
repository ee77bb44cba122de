#include "commit/cache.h"

#include <fcntl.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/parallel.h"
#include "commit/cache_draft.h"

enum { HEAD_BYTES = ENVELOPE_BYTES + DIGEST_BYTES + 8, NAME_BYTES = 8 };

// One file of the cache: the head, the points, and a checksum of both.
typedef struct {
    writer path, head;
    size_t point_bytes;
} entry;

static void entry_free(entry *file) {
    writer_free(&file->path);
    writer_free(&file->head);
}

#define SCRATCH_ENTRY(name) __attribute__((cleanup(entry_free))) entry name = {0}

static bool write_folder(writer *path) {
    const char *cache = secure_getenv("XDG_CACHE_HOME");
    const char *home = secure_getenv("HOME");
    if (cache && cache[0] == '/') {
        write_text(path, "%s/origami", cache);
    } else if (home && home[0] == '/') {
        write_text(path, "%s/.cache/origami", home);
    }
    return path->size > 0;
}

// False if these points have no place in the cache.
static bool entry_of(const origami_digest *origin, size_t count, entry *file) {
    if (count < CACHE_LEAST_POINTS || !write_folder(&file->path)) {
        return false;
    }
    char name[2 * NAME_BYTES + 1];
    sodium_bin2hex(name, sizeof name, origin->bytes, NAME_BYTES);
    write_text(&file->path, "/%s-%zu.bases", name, count);
    envelope_begin(&file->head, FILE_CACHE);
    write_bytes(&file->head, origin, sizeof *origin);
    write_u64(&file->head, count);
    file->point_bytes = count * sizeof(g1_affine);
    return !file->path.failed && !file->head.failed;
}

static size_t entry_size(const entry *file) {
    return HEAD_BYTES + file->point_bytes + DIGEST_BYTES;
}

static origami_digest checksum_of(const entry *file, const g1_affine *points) {
    origami_digest checksum;
    crypto_generichash_blake2b_state hash;
    crypto_generichash_blake2b_init(&hash, NULL, 0, sizeof checksum.bytes);
    crypto_generichash_blake2b_update(&hash, file->head.data, HEAD_BYTES);
    crypto_generichash_blake2b_update(&hash, (const uint8_t *)points, file->point_bytes);
    crypto_generichash_blake2b_final(&hash, checksum.bytes, sizeof checksum.bytes);
    return checksum;
}

// Closes the descriptor if it cannot make a stream of it.
static FILE *stream_of(int descriptor, const char *mode) {
    FILE *stream = descriptor >= 0 ? fdopen(descriptor, mode) : NULL;
    if (!stream && descriptor >= 0) {
        close(descriptor);
    }
    return stream;
}

// Whoever chooses the bases can forge proofs, and anyone can compute a checksum. So a file counts
// only if nobody else could have written it.
static bool is_ours(FILE *stream, const entry *file) {
    struct stat facts;
    return fstat(fileno(stream), &facts) == 0 && S_ISREG(facts.st_mode) &&
           facts.st_uid == geteuid() && (facts.st_mode & (S_IWGRP | S_IWOTH)) == 0 &&
           (size_t)facts.st_size == entry_size(file);
}

static bool is_trusted_owner(int descriptor, struct stat *facts) {
    return fstat(descriptor, facts) == 0 && (facts->st_uid == geteuid() || facts->st_uid == 0);
}

// Opens `name` in the folder `above`, which it closes. Gives -1 if another user owns what is
// there, or what a link there leads to.
static int descend(int above, const char *name, struct stat *facts) {
    int below = openat(above, name, O_PATH | O_NOFOLLOW | O_CLOEXEC);
    bool trusted = is_trusted_owner(below, facts);
    if (trusted && S_ISLNK(facts->st_mode)) {
        close(below);
        below = openat(above, name, O_PATH | O_CLOEXEC);
        trusted = is_trusted_owner(below, facts);
    }
    close(above);
    if (!trusted && below >= 0) {
        close(below);
    }
    return trusted ? below : -1;
}

// Whoever controls a folder on the way could make the name lead to some other file of the user's,
// such as a download. So no other user may own one, or write to the last, and the file is no link.
static int open_entry(char *path) {
    struct stat facts = {0};
    int folder = open("/", O_PATH | O_CLOEXEC);
    char *name = path + 1;
    for (char *slash; folder >= 0 && (slash = strchr(name, '/')); name = slash + 1) {
        *slash = '\0';
        folder = name[0] ? descend(folder, name, &facts) : folder;
        *slash = '/';
    }
    if (folder < 0) {
        return -1;
    }
    int flags = O_RDONLY | O_NOFOLLOW | O_CLOEXEC | O_NONBLOCK;
    int descriptor = facts.st_mode & (S_IWGRP | S_IWOTH) ? -1 : openat(folder, name, flags);
    close(folder);
    return descriptor;
}

static bool read_entry(FILE *stream, const entry *file, g1_affine *points) {
    uint8_t head[HEAD_BYTES];
    origami_digest stored;
    if (fread(head, sizeof head, 1, stream) != 1 ||
        memcmp(head, file->head.data, sizeof head) != 0 ||
        fread(points, file->point_bytes, 1, stream) != 1 ||
        fread(&stored, sizeof stored, 1, stream) != 1) {
        return false;
    }
    origami_digest checksum = checksum_of(file, points);
    return digest_equal(&stored, &checksum);
}

// The arithmetic relies on points being reduced and on the curve. A base at infinity binds nothing.
static origami_status check_points(void *points, size_t task, origami_error *err) {
    const g1_affine *first = (g1_affine *)points + task * CACHE_LEAST_POINTS;
    for (size_t i = 0; i < CACHE_LEAST_POINTS; i++) {
        if (!g1_affine_is_valid(&first[i]) || g1_affine_is_infinity(&first[i])) {
            return FAIL(err, ORIGAMI_INVALID, "a base is at infinity, or not on the curve");
        }
    }
    return ORIGAMI_OK;
}

bool cache_load(const origami_digest *origin, g1_affine *points, size_t count) {
    SCRATCH_ENTRY(file);
    if (!entry_of(origin, count, &file)) {
        return false;
    }
    cache_draft_sweep((char *)file.path.data);
    FILE *stream = stream_of(open_entry((char *)file.path.data), "r");
    if (!stream) {
        return false;
    }
    bool loaded = is_ours(stream, &file) && read_entry(stream, &file, points);
    (void)fclose(stream);
    return loaded &&
           parallel_tasks(count / CACHE_LEAST_POINTS, check_points, points, NULL) == ORIGAMI_OK;
}

static void make_folders_above(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

// A write past the process's limit would kill it with SIGXFSZ.
static bool may_write(size_t size) {
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && size <= limit.rlim_cur;
}

static bool write_entry(int descriptor, const entry *file, const g1_affine *points) {
    FILE *stream = stream_of(descriptor, "w");
    if (!stream) {
        return false;
    }
    origami_digest checksum = checksum_of(file, points);
    bool written = fwrite(file->head.data, HEAD_BYTES, 1, stream) == 1 &&
                   fwrite(points, file->point_bytes, 1, stream) == 1 &&
                   fwrite(&checksum, sizeof checksum, 1, stream) == 1;
    return fclose(stream) == 0 && written;
}

// The file gets its name only once it is whole, so processes may race to store it.
void cache_store(const origami_digest *origin, const g1_affine *points, size_t count) {
    SCRATCH_ENTRY(file);
    SCRATCH_WRITER(draft);
    if (!entry_of(origin, count, &file) || !may_write(entry_size(&file))) {
        return;
    }
    write_text(&draft, "%s.XXXXXX", (char *)file.path.data);
    if (draft.failed) {
        return;
    }
    char *draft_path = (char *)draft.data;
    make_folders_above(draft_path);
    int descriptor = cache_draft_open(draft_path);
    if (descriptor < 0) {
        return;
    }
    // The stream closes a copy of the descriptor, so the lock lasts until the draft is gone.
    if (!write_entry(fcntl(descriptor, F_DUPFD_CLOEXEC, 0), &file, points) ||
        rename(draft_path, (char *)file.path.data) != 0) {
        (void)unlink(draft_path);
    }
    close(descriptor);
}
