// The version, values and buffers.
#include <string.h>

#include "base/cpu.h"
#include "base/limits.h"
#include "field/fr.h"

const char *origami_version(void) {
    return ORIGAMI_VERSION;
}

origami_status origami_backend(const char **name, origami_error *err) {
    *name = backend_name(cpu_backend);
    return cpu_check_choice(err);
}

unsigned origami_cores(void) {
    return limits_cores();
}

origami_value origami_value_from_u64(uint64_t number) {
    origami_value value = {0};
    memcpy(value.bytes, &number, sizeof number);
    return value;
}

origami_status origami_value_parse(const char *text, origami_value *value, origami_error *err) {
    fr parsed;
    TRY(fr_parse(text, strlen(text), &parsed, err));
    fr_encode(parsed, value->bytes);
    return ORIGAMI_OK;
}

void origami_value_format(const origami_value *value, char text[ORIGAMI_VALUE_DIGITS]) {
    uint8_t wide[2 * FR_BYTES] = {0};
    memcpy(wide, value->bytes, sizeof value->bytes);
    fr_text decimal = fr_decimal(fr_from_wide(wide));
    memcpy(text, decimal.text, strlen(decimal.text) + 1);
}

void origami_buffer_free(origami_buffer *buffer) {
    if (buffer) {
        writer_free(&(writer){.data = buffer->data, .size = buffer->size});
        *buffer = (origami_buffer){0};
    }
}
