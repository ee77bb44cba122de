#include "io/json_objects.h"

#include <string.h>

// The byte that lies so far ahead, or -1 past the end.
static origami_status look_ahead(json_objects *objects, size_t distance, int *byte,
                                 origami_error *err) {
    stream *in = text_lines_stream(&objects->text);
    objects->text.number = objects->line_ends + 1;
    TRY(distance < stream_left(in) ? ORIGAMI_OK : text_lines_read_more(&objects->text, err));
    *byte = distance < stream_left(in) ? in->data[in->at + distance] : -1;
    return ORIGAMI_OK;
}

static origami_status take_object(json_objects *objects, json_object_text *next,
                                  origami_error *err) {
    *next = (json_object_text){.line = objects->line_ends + 1};
    bool is_quoted = false, is_escaped = false;
    for (size_t depth = 0; depth > 0 || next->size == 0; next->size++) {
        int byte;
        TRY(look_ahead(objects, next->size, &byte, err));
        if (byte < 0 || next->size == JSON_MAX_OBJECT_BYTES) {
            objects->text.number = next->line;
            return LINE_FAULT(&objects->text, err, "the object that starts here %s",
                              byte < 0 ? "does not end" : "is over the limit of 1 GiB");
        }
        objects->line_ends += byte == '\n';
        is_quoted ^= byte == '"' && !is_escaped;
        is_escaped = byte == '\\' && !is_escaped;
        depth += is_quoted ? 0 : (size_t)((byte == '{') - (byte == '}'));
    }
    stream *in = text_lines_stream(&objects->text);
    next->text = in->data + in->at;
    in->at += next->size;
    objects->place = objects->place == JSON_OUTSIDE ? JSON_OUTSIDE : JSON_AFTER_ITEM;
    return ORIGAMI_OK;
}

// False unless the byte may come next between objects. Joined files have a byte-order mark each.
static bool take_separator(json_objects *objects, int byte) {
    if (byte == '[' && objects->place == JSON_OUTSIDE) {
        objects->place = JSON_LIST_START;
    } else if (byte == ',' && objects->place == JSON_AFTER_ITEM) {
        objects->place = JSON_AFTER_COMMA;
    } else if (byte == ']' &&
               (objects->place == JSON_LIST_START || objects->place == JSON_AFTER_ITEM)) {
        objects->place = JSON_OUTSIDE;
    } else if (byte == '\0' || !strchr(" \t\r\n\xef\xbb\xbf", byte)) {
        return false;
    }
    objects->line_ends += byte == '\n';
    return true;
}

origami_status json_objects_next(json_objects *objects, json_object_text *next,
                                 origami_error *err) {
    *next = (json_object_text){0};
    for (int byte;; text_lines_stream(&objects->text)->at++) {
        TRY(look_ahead(objects, 0, &byte, err));
        if (byte < 0) {
            return objects->place == JSON_OUTSIDE
                       ? ORIGAMI_OK
                       : LINE_FAULT(&objects->text, err, "it ends in the middle of a list");
        }
        if (byte == '{' && objects->place != JSON_AFTER_ITEM) {
            return take_object(objects, next, err);
        }
        if (!take_separator(objects, byte)) {
            return LINE_FAULT(&objects->text, err, "%s should come here",
                              objects->place == JSON_AFTER_ITEM
                                  ? "a comma or the list's end"
                                  : "a JSON object, such as {\"in\": 1},");
        }
    }
}
