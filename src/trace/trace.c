#include "trace/trace.h"

#include <inttypes.h>
#include <string.h>

#include "base/envelope.h"
#include "circom/snarkjs.h"
#include "circom/wtns.h"
#include "trace/from_inputs.h"
#include "trace/record.h"

static origami_status open_source(const char *path, origami_trace *trace, origami_error *err) {
    if (strcmp(path, "-") == 0) {
        return stream_of_standard_input(&trace->memory, &trace->source, err);
    }
    TRY(arena_string(&trace->memory, path, strlen(path), &path, err));
    return stream_open(path, &trace->memory, &trace->source, err);
}

origami_status trace_open(const char *path, warnings warn, origami_trace **trace,
                          origami_error *err) {
    *trace = NULL;
    arena memory = {.secret = true};
    origami_trace *made;
    NEW(&memory, made, 1);
    *made = (origami_trace){.memory = memory, .source.file = -1, .warnings = warn};
    origami_status status = open_source(path, made, err);
    if (status != ORIGAMI_OK) {
        trace_free(made);
        return status;
    }
    *trace = made;
    return ORIGAMI_OK;
}

void trace_free(origami_trace *trace) {
    if (trace) {
        text_lines_close(&trace->csv.lines);
        inputs_reader_close(trace->inputs);
        stream_close(&trace->source);
        arena_free(&trace->memory);
    }
}

// By the next bytes, of which the stream has MAGIC_BYTES at hand unless it ends.
static trace_format format_ahead(const stream *in) {
    if (wtns_has_magic(in->data + in->at, stream_left(in)) && in->data[in->at + 4] < '\t') {
        return TRACE_WTNS; // A header such as "wtns_a,wtns_b" has no version there.
    }
    return file_kind_of(in->data + in->at, stream_left(in)) == FILE_TRACE ? TRACE_RECORDS
                                                                          : TRACE_CSV;
}

// Files that are given in place of a trace by mistake.
static origami_status refuse_other_file(const stream *in, origami_error *err) {
    static const struct {
        const char *start, *what;
    } others[] = {
        {"r1cs\1", "a .r1cs circuit"},
        {"ptau\1", "a .ptau setup"},
        {"PK\3\4", "a zip archive or a workbook, which has to be saved as CSV"},
        {"\xd0\xcf\x11\xe0", "a workbook, which has to be saved as CSV"},
        {"\x1f\x8b", "a gzip file, which zcat can send to standard input"},
        {"\x28\xb5\x2f\xfd", "a zstd file, which zstdcat can send to standard input"},
        {"{", "JSON: circom's inputs are given with --inputs"},
        {"[\n", "JSON"},
        {"[\"", "JSON"},
    };
    const uint8_t *start = in->data + in->at;
    file_kind kind = file_kind_of(start, stream_left(in));
    if (kind != FILE_FOREIGN) {
        return FAIL(err, ORIGAMI_INVALID, "%s: this is not a trace, but an Origami %s", in->name,
                    file_kind_name(kind));
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (strncmp((const char *)start, others[i].start, strlen(others[i].start)) == 0) {
            return FAIL(err, ORIGAMI_INVALID, "%s: this is not a trace, but %s", in->name,
                        others[i].what);
        }
    }
    return ORIGAMI_OK;
}

static origami_status begin(origami_trace *trace, const part *p, origami_error *err) {
    for (size_t i = 0; i < p->columns.count; i++) {
        const column *c = &p->columns.items[i];
        TRY(wanted_add(&trace->wanted, &trace->memory, c->name, column_is_from_trace(c), err));
    }
    TRY(stream_peek(&trace->source, MAGIC_BYTES, err));
    trace->format = part_is_r1cs(p) && snarkjs_is_list(&trace->source)
                        ? TRACE_SNARKJS
                        : format_ahead(&trace->source);
    if (trace->format != TRACE_CSV) {
        return ORIGAMI_OK;
    }
    TRY(refuse_other_file(&trace->source, err));
    if (p->trace_rows == 0 && stream_left(&trace->source) > 0) {
        return FAIL(err, ORIGAMI_INVALID, "%s: CSV cannot hold steps of no rows: use .wtns files",
                    trace->source.name);
    }
    return csv_open(&trace->source, &trace->wanted, &trace->csv, err);
}

static origami_status check_same_columns(const origami_trace *trace, const part *p,
                                         origami_error *err) {
    bool same = p->columns.count == trace->wanted.columns.count;
    for (size_t i = 0; same && i < p->columns.count; i++) {
        const wanted_column *known = &trace->wanted.columns.items[i];
        same = known->is_wanted == column_is_from_trace(&p->columns.items[i]) &&
               strcmp(known->name, p->columns.items[i].name) == 0;
    }
    return same ? ORIGAMI_OK
                : FAIL(err, ORIGAMI_INVALID,
                       "%s: a trace holds steps of one circuit, and this step has other columns "
                       "than the first",
                       trace->source.name);
}

static void warn_once(origami_trace *trace, const extra_columns *extra) {
    // Without columns of its own, a circuit needs some other to count its rows by.
    if (!trace->has_warned && extra->count > 0 && trace->wanted.count > 0) {
        extra_columns_report(extra, trace->source.name, &trace->warnings);
        trace->has_warned = true;
    }
}

static origami_status next_from_csv(origami_trace *trace, origami_step *step, bool *found,
                                    origami_error *err) {
    size_t rows = step->part->trace_rows;
    size_t count;
    TRY(csv_read_rows(&trace->csv, step->columns, rows, &count, err));
    if (count > 0 && count < rows) {
        uint64_t total = trace->steps * rows + count;
        return LINE_FAULT(&trace->csv.lines, err,
                          "the trace ends after %" PRIu64 " row%s, which is no multiple of the %zu "
                          "%srows of a step",
                          total, total == 1 ? "" : "s", rows,
                          step->part->usable < step->part->rows ? "usable " : "");
    }
    const text_lines *lines = &trace->csv.lines;
    if (count > 0 && !lines->is_ended && trace->source.is_piped) {
        warning(&trace->warnings,
                "%s:%zu: the last line has no line end: if its writer died, the last value of step "
                "%" PRIu64 " may be cut short",
                trace->source.name, lines->number, trace->steps);
    }
    warn_once(trace, &trace->csv.header.extra);
    *found = count > 0;
    return ORIGAMI_OK;
}

static origami_status next_from_binary(origami_trace *trace, origami_step *step, bool *found,
                                       origami_error *err) {
    stream *in = &trace->source;
    TRY(stream_peek(in, MAGIC_BYTES, err));
    if (stream_left(in) == 0) {
        return ORIGAMI_OK;
    }
    trace_format format = format_ahead(in);
    if (format == TRACE_CSV) {
        return STREAM_FAULT(in, stream_offset(in), err,
                            "what follows step %" PRIu64 " is not the start of another",
                            trace->steps - 1);
    }
    extra_columns extra = {0};
    TRY(format == TRACE_WTNS ? wtns_read(in, step, err)
                             : trace_record_read(in, &trace->wanted, step, &extra, err));
    warn_once(trace, &extra);
    *found = true;
    return ORIGAMI_OK;
}

static origami_status next_from_file(origami_trace *trace, origami_step *step, bool *found,
                                     origami_error *err) {
    TRY(trace->format == TRACE_UNKNOWN ? begin(trace, step->part, err)
                                       : check_same_columns(trace, step->part, err));
    if (trace->format == TRACE_SNARKJS && trace->steps == 0) {
        TRY(snarkjs_read_witness(&trace->source, step, err));
        *found = true;
        return ORIGAMI_OK;
    }
    return trace->format == TRACE_CSV ? next_from_csv(trace, step, found, err)
                                      : next_from_binary(trace, step, found, err);
}

static origami_status read_step(origami_trace *trace, origami_step *step, bool *found,
                                origami_error *err) {
    TRY(trace->inputs ? inputs_reader_next(trace->inputs, step, found, err)
                      : next_from_file(trace, step, found, err));
    trace->steps += *found;
    if (trace->steps == 0) {
        return FAIL(err, ORIGAMI_INVALID, "%s: %s%s", trace->source.name,
                    trace->inputs ? "it holds no step's inputs" : "the trace is empty",
                    trace->csv.header.separator ? ": it has a header, but no rows" : "");
    }
    return ORIGAMI_OK;
}

origami_status trace_next(origami_trace *trace, origami_step *step, bool *found,
                          origami_error *err) {
    *found = false;
    if (trace->status == ORIGAMI_OK) {
        trace->status = read_step(trace, step, found, &trace->fault);
    }
    return trace->status == ORIGAMI_OK ? ORIGAMI_OK
                                       : FAIL(err, trace->status, "%s", trace->fault.message);
}
