#include "util/bit_range.h"

#include "util/text.h"

static const char *read_index(const char *text, int *index) {
    return text_decimal(text, -BIT_INDEX_MAX, BIT_INDEX_MAX, index);
}

const char *bit_range_read(const char *text, bit_range *range) {
    *range = (bit_range){0};
    const char *at = *text == '[' ? read_index(text + 1, &range->left) : NULL;
    range->right = range->left;
    if (at && *at == ':')
        at = read_index(at + 1, &range->right);
    return at && *at == ']' ? at + 1 : NULL;
}

void bit_range_append(buffer *text, const char *name, int left, int right, bool whole) {
    buffer_printf(text, "%s", name);
    if (!whole && left == right)
        buffer_printf(text, "[%d]", left);
    else if (!whole)
        buffer_printf(text, "[%d:%d]", left, right);
}
