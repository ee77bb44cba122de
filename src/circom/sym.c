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

// A wire may have several names, and takes the first under the label that the .r1cs gives it.
static origami_status read_symbol(const text_lines *lines, symbols *table, origami_error *err) {
    const char *at = lines->line;
    long long label;
    long long wire;
    long long component;
    if (!read_field(&at, &label) || !read_field(&at, &wire) || !read_field(&at, &component)) {
        return LINE_FAULT(lines, err, "this is not of the form label,wire,component,name");
    }
    if (wire < 0) { // The optimiser removed this signal.
        return ORIGAMI_OK;
    }
    if ((size_t)wire >= table->wires) {
        return LINE_FAULT(lines, err, "the circuit has no wire %lld", wire);
    }
    bool has_label =
        !table->labels || memcmp(table->labels + wire * sizeof label, &label, sizeof label) == 0;
    return has_label && !table->names[wire] ? keep_name(table, (size_t)wire, at, err) : ORIGAMI_OK;
}

static origami_status read_symbols(const char *path, symbols *table, origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_STREAM(source);
    SCRATCH_LINES(lines);
    TRY(stream_open(path, &scratch, &source, err));
    TRY(text_lines_open(&source, &lines, err));
    NEW(table->owner, table->names, table->wires);
    for (;;) {
        TRY(text_lines_next(&lines, err));
        if (!lines.line) {
            return ORIGAMI_OK;
        }
        TRY(lines.length > 0 ? read_symbol(&lines, table, err) : ORIGAMI_OK);
    }
}

origami_status sym_read_beside(const char *r1cs_path, size_t wires, const uint8_t *labels,
                               const warnings *warn, arena *owner, const char *const **names,
                               origami_error *err) {
    *names = NULL;
    const char *dot = strrchr(r1cs_path, '.');
    size_t stem = dot && !strchr(dot, '/') ? (size_t)(dot - r1cs_path) : strlen(r1cs_path);
    SCRATCH_WRITER(path);
    write_text(&path, "%.*s.sym", (int)stem, r1cs_path);
    TRY(writer_status(&path, err));
    struct stat facts;
    if (stat((const char *)path.data, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return ORIGAMI_OK;
    }
    symbols table = {.owner = owner, .wires = wires, .labels = labels};
    origami_error fault;
    origami_status status = read_symbols((const char *)path.data, &table, &fault);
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
