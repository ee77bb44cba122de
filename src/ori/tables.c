// Fixed columns from CSV files. They wait until their values are needed, so that all those of one
// file can be read in one pass.
#include "ori/interpreter.h"

#include <string.h>

#include "io/csv.h"

static bool is_same_path(const ori_interpreter *r, const syntax_node *a, const syntax_node *b) {
    const char *text = r->file->text;
    return a->length == b->length && memcmp(text + a->at, text + b->at, a->length) == 0;
}

// The path as it is seen from the circuit's folder.
static origami_status find_path(const ori_interpreter *r, const syntax_node *path, writer *whole,
                                origami_error *err) {
    const char *slash = strrchr(r->file->name, '/');
    if (slash && r->file->text[path->at] != '/') {
        write_bytes(whole, r->file->name, (size_t)(slash + 1 - r->file->name));
    }
    write_text(whole, "%.*s", TEXT_OF(r, path));
    return writer_status(whole, err);
}

static origami_status read_alone(const ori_interpreter *r, const char *path,
                                 const ori_fixed_column *c, size_t *count, origami_error *err) {
    SCRATCH(scratch);
    const part *p = r->out.part;
    fr *read;
    TRY_AT(r, c->given->left, csv_read_column(path, c->name, p->rows, &scratch, &read, count, err));
    memcpy(c->values, read, *count * sizeof *read);
    return ORIGAMI_OK;
}

// Succeeds if the columns are equally long and without a fault, and fit in the rows.
static origami_status read_together(const char *path, const ori_fixed_column *columns, size_t width,
                                    size_t rows, size_t *count, origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_STREAM(in);
    wanted_columns wanted = {0};
    fr **targets;
    fr **spare_row;
    fr *spare;
    NEW(&scratch, targets, width);
    NEW(&scratch, spare_row, width);
    NEW(&scratch, spare, width);
    for (size_t i = 0; i < width; i++) {
        TRY(wanted_add(&wanted, &scratch, columns[i].name, true, err));
        targets[i] = columns[i].values;
        spare_row[i] = &spare[i];
    }
    TRY(stream_open(path, &scratch, &in, err));
    csv_reader csv = {0};
    size_t surplus = 0;
    bool fits = csv_open(&in, &wanted, &csv, err) == ORIGAMI_OK && csv.lines.line &&
                csv_read_rows(&csv, targets, rows, count, err) == ORIGAMI_OK &&
                csv_read_rows(&csv, spare_row, 1, &surplus, err) == ORIGAMI_OK && surplus == 0;
    text_lines_close(&csv.lines);
    return fits ? ORIGAMI_OK : ORIGAMI_INVALID;
}

// Reading a column alone lets it end early, and gives a fault the place of that column.
static origami_status read_table(ori_interpreter *r, const ori_fixed_column *columns, size_t width,
                                 origami_error *err) {
    SCRATCH_WRITER(whole);
    TRY(find_path(r, columns[0].given->left, &whole, err));
    const char *path = (const char *)whole.data;
    size_t count = 0;
    bool together = width > 1 && read_together(path, columns, width, r->out.part->rows, &count,
                                               err) == ORIGAMI_OK;
    for (size_t i = 0; i < width; i++) {
        if (!together) {
            TRY(read_alone(r, path, &columns[i], &count, err));
        }
        TRY(ori_fill_rest(r, &columns[i], count, err));
    }
    return ORIGAMI_OK;
}

origami_status ori_fill_from_files(ori_interpreter *r, origami_error *err) {
    SCRATCH(scratch);
    ori_fixed_column *unread = r->part.unread.items;
    LIST(ori_fixed_column) table = {0};
    while (r->part.unread.count > 0) {
        const syntax_node *path = unread[0].given->left;
        size_t others = 0;
        table.count = 0;
        for (size_t i = 0; i < r->part.unread.count; i++) {
            if (i == 0 || is_same_path(r, path, unread[i].given->left)) {
                PUSH(&scratch, table, unread[i]);
            } else {
                unread[others++] = unread[i];
            }
        }
        r->part.unread.count = others;
        TRY(read_table(r, table.items, table.count, err));
    }
    return ORIGAMI_OK;
}
