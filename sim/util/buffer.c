#include "util/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory) {
    if (!memory) {
        fputs("cartbench: out of memory\n", stderr);
        exit(2);
    }
    return memory;
}

void *xcalloc(size_t count, size_t size) { return checked(calloc(count ? count : 1, size)); }

void *xrealloc(void *old, size_t size) { return checked(realloc(old, size ? size : 1)); }

void *xgrow(void *array, size_t count, size_t element_size) {
    if (count & (count - 1))
        return array;
    return xrealloc(array, (count ? 2 * count : 1) * element_size);
}

static void reserve(buffer *buf, size_t more) {
    if (buf->data && buf->size + more < buf->capacity)
        return;
    buf->capacity = 2 * buf->size + more + 64;
    buf->data = xrealloc(buf->data, buf->capacity);
}

void buffer_append(buffer *buf, const void *bytes, size_t count) {
    reserve(buf, count);
    if (count)
        memcpy(buf->data + buf->size, bytes, count);
    buf->size += count;
    buf->data[buf->size] = '\0';
}

void buffer_vprintf(buffer *buf, const char *format, va_list args) {
    va_list again;
    va_copy(again, args);
    size_t length = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    reserve(buf, length);
    vsnprintf(buf->data + buf->size, length + 1, format, args);
    buf->size += length;
}

void buffer_printf(buffer *buf, const char *format, ...) {
    va_list args;
    va_start(args, format);
    buffer_vprintf(buf, format, args);
    va_end(args);
}

char *xprintf(const char *format, ...) {
    buffer buf = {0};
    va_list args;
    va_start(args, format);
    buffer_vprintf(&buf, format, args);
    va_end(args);
    return buf.data;
}

void buffer_shell_word(buffer *buf, const char *word) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+=.,/:@%";
    if (*word && !word[strspn(word, plain)]) {
        buffer_printf(buf, "%s", word);
        return;
    }
    buffer_printf(buf, "'");
    for (; *word; word++)
        buffer_printf(buf, *word == '\'' ? "'\\%c'" : "%c", *word);
    buffer_printf(buf, "'");
}

void buffer_free(buffer *buf) {
    free(buf->data);
    *buf = (buffer){0};
}
