/* buffer.h: growing byte strings, and allocation that does not return on failure. */
#ifndef BUFFER_H
#define BUFFER_H

#include <stdarg.h>
#include <stddef.h>

/* Starts as {0}. After any append, `data` is followed by a NUL. */
typedef struct {
    char *data;
    size_t size, capacity;
} buffer;

void buffer_append(buffer *buf, const void *bytes, size_t count);
void buffer_printf(buffer *buf, const char *format, ...) __attribute__((format(printf, 2, 3)));
void buffer_vprintf(buffer *buf, const char *format, va_list args)
    __attribute__((format(printf, 2, 0)));
/* Appends `word` so that a POSIX shell reads it back as one word. For commands that we print. */
void buffer_shell_word(buffer *buf, const char *word);
void buffer_free(buffer *buf);

static inline const char *buffer_text(const buffer *buf) { return buf->data ? buf->data : ""; }

/* These exit with status 2 when memory runs out. */
void *xcalloc(size_t count, size_t size) __attribute__((returns_nonnull));
void *xrealloc(void *old, size_t size) __attribute__((returns_nonnull));
char *xprintf(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

/* Makes room for one more element in an array that only this function has grown. */
void *xgrow(void *array, size_t count, size_t element_size) __attribute__((returns_nonnull));

#endif
