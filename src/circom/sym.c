#include "circom/sym.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "io/text.h"

enum { POOL_BYTES = 1 << 16 };

typedef struct {
    arena *owner;
    const char **names;
    size_t wires;
    const uint8_t *labels;
    char *pool; // where the next name goes
    size_t pool_left;
} symbols;

static origami_status keep_name(symbols *table, size_t wire, const char *name, origami_error *err) {
    size_t size = strlen(name) + 1;
    if (!table->pool || size > table->pool_left) {
        table->pool_left = max_size(size, POOL_BYTES);
        NEW_RAW(table->owner, table->pool, table->pool_left);
    }
    table->names[wire] = memcpy(table->pool, name, size);
    table->pool += size;
    table->pool_left -= size;
    return ORIGAMI_OK;
}

// An integer and the comma after it.
static bool read_field(const char **at, long long *number) {
    char *end;
    *number = strtoll(*at, &end, 10);
    bool found = end != *at && *end == ',';
    *at = end + found;
    return found;
}

typedef struct {
    long long label, wire; // The wire is negative if the optimiser removed the signal.
    const char *name;
} symbol;

// Sets `is_done` to hear of no more.
typedef origami_status symbol_fn(void *context, const symbol *next, bool *is_done,
                                 origami_error *err);

static origami_status read_symbols(const char *path, symbol_fn *take, void *context,
                                   origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_STREAM(source);
    SCRATCH_LINES(lines);
    TRY(stream_open(path, &scratch, &source, err));
    TRY(text_lines_open(&source, &lines, err));
    for (bool is_done = false; !is_done;) {
        TRY(text_lines_next(&lines, err));
        is_done = !lines.line;
        if (is_done || lines.length == 0) {
            continue;
        }
        symbol next = {.name = lines.line};
        long long component;
        if (!read_field(&next.name, &next.label) || !read_field(&next.name, &next.wire) ||
            !read_field(&next.name, &component)) {
            return LINE_FAULT(&lines, err, "this is not of the form label,wire,component,name");
        }
        origami_status status = take(context, &next, &is_done, err);
        if (status != ORIGAMI_OK) {
            error_prefix(err, "%s:%zu: ", path, lines.number);
            return status;
        }
    }
    return ORIGAMI_OK;
}

// A wire may have several names, and takes the first under the label that the .r1cs gives it.
static origami_status name_wire(void *context, const symbol *next, bool *is_done,
                                origami_error *err) {
    symbols *table = context;
    *is_done = false;
    if (next->wire < 0) {
        return ORIGAMI_OK;
    }
    size_t wire = (size_t)next->wire;
    if (wire >= table->wires) {
        return FAIL(err, ORIGAMI_INVALID, "the circuit has no wire %zu", wire);
    }
    bool has_label = !table->labels || memcmp(table->labels + wire * sizeof next->label,
                                              &next->label, sizeof next->label) == 0;
    return has_label && !table->names[wire] ? keep_name(table, wire, next->name, err) : ORIGAMI_OK;
}

size_t sym_stem_length(const char *r1cs_path) {
    const char *dot = strrchr(r1cs_path, '.');
    return dot && !strchr(dot, '/') ? (size_t)(dot - r1cs_path) : strlen(r1cs_path);
}

// False if there is no such file.
static bool find_beside(const char *r1cs_path, writer *path) {
    write_text(path, "%.*s.sym", (int)sym_stem_length(r1cs_path), r1cs_path);
    struct stat facts;
    return !path->failed && stat((const char *)path->data, &facts) == 0 && S_ISREG(facts.st_mode);
}

origami_status sym_read_beside(const char *r1cs_path, size_t wires, const uint8_t *labels,
                               const warnings *warn, arena *owner, const char *const **names,
                               origami_error *err) {
    *names = NULL;
    SCRATCH_WRITER(path);
    if (!find_beside(r1cs_path, &path)) {
        return writer_status(&path, err);
    }
    symbols table = {.owner = owner, .wires = wires, .labels = labels};
    NEW(owner, table.names, wires);
    origami_error fault;
    origami_status status = read_symbols((const char *)path.data, name_wire, &table, &fault);
    if (status == ORIGAMI_NO_MEMORY) {
        return FAIL(err, status, "%s", fault.message);
    }
    if (status == ORIGAMI_OK) {
        *names = table.names;
    } else {
        warning(warn, "%s; signals go unnamed", fault.message);
    }
    return ORIGAMI_OK;
}

typedef struct {
    arena *owner;
    sym_query *queries;
    size_t count, answered;
} questions;

static origami_status answer(void *context, const symbol *next, bool *is_done, origami_error *err) {
    questions *all = context;
    for (sym_query *query = all->queries; query < all->queries + all->count; query++) {
        if (query->label == next->label && !query->name) {
            TRY(arena_string(all->owner, next->name, strlen(next->name), &query->name, err));
            all->answered++;
        }
    }
    *is_done = all->answered == all->count;
    return ORIGAMI_OK;
}

void sym_look_up(const char *r1cs_path, sym_query *queries, size_t count, arena *owner) {
    SCRATCH_WRITER(path);
    if (find_beside(r1cs_path, &path)) {
        (void)read_symbols((const char *)path.data, answer, &(questions){owner, queries, count, 0},
                           NULL);
    }
}
