#include "base/utf8.h"

size_t utf8_character(const char *text, uint32_t *code) {
    const uint8_t *at = (const uint8_t *)text;
    *code = at[0];
    if (at[0] < 0x80) {
        return 1;
    }
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = at[0] >= 0xf0 ? 4 : 2 + (size_t)(at[0] >= 0xe0);
    *code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (at[i] & 0x3fU);
    }
    bool leads = at[0] >= 0xc0 && at[0] < 0xf8;
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return leads && !surrogate && *code >= least[length] && *code <= 0x10ffff ? length : 0;
}

bool utf8_is_valid(const char *text) {
    for (size_t length = 0; *text; text += length) {
        uint32_t code;
        length = utf8_character(text, &code);
        if (length == 0) {
            return false;
        }
    }
    return true;
}
