#include "io/text.h"

#include <errno.h>
#include <string.h>

#include "base/utf8.h"

// A line that is not UTF-8 is taken to be in this code page. Another one could garble only comments
// and titles: numbers, separators and the names of the .ori language are ASCII in all of them.
#define LEGACY_ENCODING "WINDOWS-1252"
#define UTF8_MARK "\xef\xbb\xbf"

enum { DOS_END_OF_FILE = 0x1a, MOST_GROWTH = 3 };

// By the byte-order mark or, without one, by where the first characters have their zeros.
static const char *wide_encoding_of(const uint8_t *start, size_t size) {
    static const struct {
        const char *name, *mark;
        size_t width, low_byte;
    } encodings[] = {
        {"UTF-32LE", "\xff\xfe\0\0", 4, 0},
        {"UTF-32BE", "\0\0\xfe\xff", 4, 3},
        {"UTF-16LE", "\xff\xfe", 2, 0},
        {"UTF-16BE", "\xfe\xff", 2, 1},
    };
    for (size_t e = 0; e < COUNT_OF(encodings); e++) {
        size_t width = encodings[e].width;
        bool like_ascii = size >= 4;
        for (size_t i = 0; like_ascii && i < 4; i++) {
            like_ascii = i % width == encodings[e].low_byte ? start[i] >= '\t' : start[i] == 0;
        }
        if (like_ascii || (size >= width && memcmp(start, encodings[e].mark, width) == 0)) {
            return encodings[e].name;
        }
    }
    return NULL;
}

static origami_status open_converter(const text_lines *lines, const char *encoding,
                                     iconv_t *converter, origami_error *err) {
    iconv_t opened = iconv_open("UTF-8", encoding);
    if ((intptr_t)opened == -1) {
        return FAIL(err, errno == ENOMEM ? ORIGAMI_NO_MEMORY : ORIGAMI_SYSTEM,
                    "%s: this system cannot convert %s text (%s): save it as UTF-8",
                    lines->source->name, encoding, strerror(errno));
    }
    *converter = opened;
    return ORIGAMI_OK;
}

origami_status text_lines_open(stream *source, text_lines *lines, origami_error *err) {
    *lines = (text_lines){.source = source};
    TRY(stream_peek(source, 4, err));
    TRY(stream_of("", 0, source->name, source->owner, &lines->narrowed, err));
    TRY(stream_of("", 0, source->name, source->owner, &lines->legacy_line, err));
    lines->wide_encoding = wide_encoding_of(source->data + source->at, stream_left(source));
    return lines->wide_encoding
               ? open_converter(lines, lines->wide_encoding, &lines->from_wide, err)
               : ORIGAMI_OK;
}

void text_lines_close(text_lines *lines) {
    if (lines->from_wide) {
        iconv_close(lines->from_wide);
    }
    if (lines->from_legacy) {
        iconv_close(lines->from_legacy);
    }
    lines->from_wide = lines->from_legacy = NULL;
}

// Appends to `out` as much as is well formed, and says how many bytes that took.
static origami_status convert(iconv_t converter, const void *bytes, size_t size, stream *out,
                              size_t *taken, origami_error *err) {
    TRY(stream_reserve(out, MOST_GROWTH * size, err));
    char *from = (char *)bytes;
    char *to = (char *)out->data + out->end;
    size_t left = size;
    size_t room = MOST_GROWTH * size;
    (void)iconv(converter, &from, &left, &to, &room);
    stream_extend(out, MOST_GROWTH * size - room);
    *taken = size - left;
    return ORIGAMI_OK;
}

stream *text_lines_stream(text_lines *lines) {
    return lines->wide_encoding ? &lines->narrowed : lines->source;
}

origami_status text_lines_read_more(text_lines *lines, origami_error *err) {
    stream *in = text_lines_stream(lines);
    if (!lines->wide_encoding) {
        return stream_peek(in, stream_left(in) + 1, err);
    }
    stream *source = lines->source;
    TRY(stream_peek(source, 4, err)); // No character is longer.
    size_t taken;
    TRY(convert(lines->from_wide, source->data + source->at, stream_left(source), in, &taken, err));
    source->at += taken;
    if (taken == 0 && stream_left(source) > 0) {
        return LINE_FAULT(lines, err, "it starts as %s text, but is damaged or cut short here",
                          lines->wide_encoding);
    }
    return ORIGAMI_OK;
}

// The first byte that is not ASCII, or is at most '\r'. Only such a byte lends to the next in the
// subtraction, so the lowest bit found is exact.
static const uint8_t *skip_plain(const uint8_t *at) {
    for (;; at += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, at, sizeof word);
        uint64_t found = ((word - 0x0e0e0e0e0e0e0e0e) | word) & 0x8080808080808080;
        if (found) {
            return at + __builtin_ctzll(found) / 8;
        }
    }
}

// Has the whole of the next line in `in`, and sets its length.
static origami_status find_line_end(text_lines *lines, stream *in, bool *is_ascii,
                                    origami_error *err) {
    for (size_t length = 0;;) {
        const uint8_t *start = in->data + in->at;
        length = (size_t)(skip_plain(start + length) - start);
        lines->length = length;
        if (length == stream_left(in)) {
            TRY(text_lines_read_more(lines, err));
            if (length == stream_left(in)) {
                return ORIGAMI_OK;
            }
        } else if (start[length] == '\n' || start[length] == '\r') {
            return ORIGAMI_OK;
        } else if (start[length] == '\0') {
            return LINE_FAULT(lines, err, "this is not text: it holds a NUL byte");
        } else {
            *is_ascii &= start[length++] < 0x80;
        }
    }
}

// Files that were joined end to end have a mark at the start of each.
static origami_status make_line_utf8(text_lines *lines, origami_error *err) {
    while (strncmp(lines->line, UTF8_MARK, strlen(UTF8_MARK)) == 0) {
        lines->line += strlen(UTF8_MARK);
        lines->length -= strlen(UTF8_MARK);
    }
    if (utf8_is_valid(lines->line)) {
        return ORIGAMI_OK;
    }
    if (!lines->from_legacy) {
        TRY(open_converter(lines, LEGACY_ENCODING, &lines->from_legacy, err));
    }
    stream *out = &lines->legacy_line;
    out->at = out->end;
    TRY(stream_reserve(out, MOST_GROWTH * lines->length, err));
    for (size_t at = 0, taken = 0; at < lines->length; at += taken) {
        TRY(convert(lines->from_legacy, lines->line + at, lines->length - at, out, &taken, err));
        if (taken == 0) { // One of the five bytes that the code page leaves undefined.
            TRY(convert(lines->from_legacy, "?", 1, out, &taken, err));
            taken = 1;
        }
    }
    lines->line = (const char *)out->data + out->at;
    lines->length = stream_left(out);
    return ORIGAMI_OK;
}

origami_status text_lines_next(text_lines *lines, origami_error *err) {
    stream *in = text_lines_stream(lines);
    lines->line = NULL;
    lines->number++;
    if (lines->after_return) {
        TRY(stream_left(in) == 0 ? text_lines_read_more(lines, err) : ORIGAMI_OK);
        in->at += in->data[in->at] == '\n';
        lines->after_return = false;
    }
    bool is_ascii = true;
    TRY(find_line_end(lines, in, &is_ascii, err));
    if (stream_left(in) == 0) {
        lines->number--;
        return ORIGAMI_OK;
    }
    char *line = (char *)in->data + in->at;
    lines->is_ended = lines->length < stream_left(in);
    lines->after_return = line[lines->length] == '\r';
    in->at += lines->length + lines->is_ended;
    lines->length -= !lines->is_ended && line[lines->length - 1] == DOS_END_OF_FILE;
    line[lines->length] = '\0';
    lines->line = line;
    return is_ascii ? ORIGAMI_OK : make_line_utf8(lines, err);
}

origami_status text_decode(const void *bytes, size_t size, const char *name, arena *owner,
                           reader *text, origami_error *err) {
    SCRATCH(scratch);
    stream source;
    TRY(stream_of(bytes, size, name, &scratch, &source, err));
    SCRATCH_LINES(lines);
    TRY(text_lines_open(&source, &lines, err));
    stream whole;
    TRY(stream_of("", 0, name, owner, &whole, err));
    TRY(text_lines_next(&lines, err));
    while (lines.line) {
        TRY(stream_reserve(&whole, lines.length + 1, err));
        memcpy(whole.data + whole.end, lines.line, lines.length);
        whole.data[whole.end + lines.length] = '\n';
        stream_extend(&whole, lines.length + lines.is_ended);
        TRY(text_lines_next(&lines, err));
    }
    *text = reader_of(whole.data, whole.end, name);
    return ORIGAMI_OK;
}
