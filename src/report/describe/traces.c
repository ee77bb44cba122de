// Traces, surveyed without their circuit.
#include <string.h>

#include "base/envelope.h"
#include "circom/wtns.h"
#include "io/csv_cells.h"
#include "io/csv_header.h"
#include "io/number.h"
#include "report/describe/describe.h"
#include "trace/record.h"

typedef struct {
    arena *owner;
    uint64_t rows;
    const char *header; // the last line of words above the first row, or NULL
    char separator;
    bool starts_as_circuit;
} csv_survey;

static char separator_of(const char *line) {
    const char *choice = CSV_SEPARATORS;
    while (choice[1] && !strchr(line, *choice)) {
        choice++;
    }
    return *choice;
}

// A row may have cells for remarks, so it is enough that a third of them are numbers.
static bool is_row(const text_lines *lines, char separator) {
    size_t cells = 0;
    size_t numbers = 0;
    for (csv_cursor cursor = csv_cells_of(lines->line, lines->length, separator); cursor.at;) {
        uint64_t small;
        fr value;
        if (csv_cell_next_small(&cursor, &small)) {
            numbers++;
            cells++;
            continue;
        }
        csv_cell cell = csv_cell_next(&cursor);
        cells += cell.length > 0;
        numbers += number_parse(cell.text, cell.length, &value, NULL) == ORIGAMI_OK;
    }
    return numbers > 0 && 3 * numbers >= cells;
}

static bool is_first_statement(const char *line) {
    line += strspn(line, " \t");
    size_t word = strcspn(line, " \t");
    return line[word] && (strncmp(line, "rows", max_size(word, 4)) == 0 ||
                          strncmp(line, "const", max_size(word, 5)) == 0 ||
                          strncmp(line, "circuit", max_size(word, 7)) == 0);
}

static origami_status survey_line(csv_survey *s, const text_lines *lines, origami_error *err) {
    const char *line = lines->line;
    bool is_comment = csv_comment_mark(line) > 0;
    if (csv_is_filler(line) && !is_comment) {
        return ORIGAMI_OK;
    }
    s->starts_as_circuit |= s->rows == 0 && is_first_statement(line);
    if (s->header && !is_comment && is_row(lines, s->separator)) {
        s->rows++;
    } else if (s->rows == 0 && (!is_comment || !s->header || s->header[0] == '#')) {
        arena_release(s->owner, (char *)s->header);
        s->separator = separator_of(line);
        return arena_string(s->owner, line, lines->length, &s->header, err);
    }
    return ORIGAMI_OK;
}

static origami_status survey_csv(stream *in, csv_survey *s, origami_error *err) {
    SCRATCH_LINES(lines);
    *s = (csv_survey){.owner = in->owner};
    TRY(text_lines_open(in, &lines, err));
    for (;;) {
        TRY(text_lines_next(&lines, err));
        if (!lines.line) {
            return ORIGAMI_OK;
        }
        TRY(survey_line(s, &lines, err));
    }
}

origami_status describe_text_kind(const stream *in, file_kind *kind, origami_error *err) {
    SECRET_SCRATCH(scratch);
    stream start;
    csv_survey s = {0};
    TRY(stream_of(in->data + in->at, stream_left(in), in->name, &scratch, &start, err));
    // Other faults do not count: the bytes may end in the middle of a character.
    if (survey_csv(&start, &s, err) == ORIGAMI_NO_MEMORY) {
        return ORIGAMI_NO_MEMORY;
    }
    *kind = s.starts_as_circuit ? FILE_CIRCUIT : s.rows > 0 ? FILE_TRACE : FILE_FOREIGN;
    return ORIGAMI_OK;
}

origami_status describe_csv(facts *f, stream *in, origami_error *err) {
    SCRATCH(scratch);
    csv_survey s;
    TRY(survey_csv(in, &s, err));
    if (!s.header) {
        return FAIL(err, ORIGAMI_INVALID, "%s: the trace is empty", in->name);
    }
    fact_text(f, "kind", "trace");
    fact_text(f, "format", "csv");
    fact_number(f, "rows", s.rows);
    facts_open(f, "columns", GROUP_NAMES);
    const char *names = s.header + csv_comment_mark(s.header);
    for (csv_cursor cursor = csv_cells_of(names, strlen(names), s.separator); cursor.at;) {
        csv_cell cell = csv_cell_next(&cursor);
        const char *name;
        if (cell.length > 0) {
            TRY(arena_string(&scratch, cell.text, cell.length, &name, err));
            fact_text(f, NULL, name);
        }
    }
    facts_close(f);
    return ORIGAMI_OK;
}

// Passes over one step and, if it is the first, says what it has.
typedef origami_status survey_fn(facts *f, stream *in, bool is_first, origami_error *err);

static origami_status describe_steps(facts *f, stream *in, const char *format, survey_fn *survey,
                                     origami_error *err) {
    uint64_t steps = 0;
    fact_text(f, "kind", "trace");
    fact_text(f, "format", format);
    while (stream_left(in) > 0) {
        TRY(survey(f, in, steps++ == 0, err));
        TRY(stream_peek(in, MAGIC_BYTES, err));
    }
    fact_number(f, "steps", steps);
    return ORIGAMI_OK;
}

static origami_status survey_record(facts *f, stream *in, bool is_first, origami_error *err) {
    SCRATCH(scratch);
    trace_record_header head;
    TRY(trace_record_head(in, &head, err));
    if (is_first) {
        fact_number(f, "rows", head.rows);
        facts_open(f, "columns", GROUP_NAMES);
    }
    for (uint32_t i = 0; i < head.columns; i++) {
        const char *name;
        uint32_t length;
        uint8_t width;
        TRY(trace_record_name(in, &name, &length, err));
        if (is_first) {
            TRY(arena_string(&scratch, name, length, &name, err));
            fact_text(f, NULL, name);
        }
        TRY(trace_record_width(in, &width, err));
        TRY(stream_skip(in, (size_t)head.rows * width, err));
    }
    if (is_first) {
        facts_close(f);
    }
    return ORIGAMI_OK;
}

static origami_status survey_witness(facts *f, stream *in, bool is_first, origami_error *err) {
    size_t wires;
    if (!wtns_has_magic(in->data + in->at, stream_left(in))) {
        return STREAM_FAULT(in, stream_offset(in), err, "this is not the start of a witness");
    }
    TRY(wtns_skip(in, &wires, err));
    if (is_first) {
        fact_number(f, "wires", wires);
    }
    return ORIGAMI_OK;
}

origami_status describe_binary_trace(facts *f, stream *in, origami_error *err) {
    return describe_steps(f, in, "binary", survey_record, err);
}

origami_status describe_wtns(facts *f, stream *in, origami_error *err) {
    return describe_steps(f, in, "wtns", survey_witness, err);
}
