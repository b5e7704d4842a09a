/* vcd_words.h: the words of a value change dump (IEEE 1364), read one at a time from a stream. */
#ifndef VCD_WORDS_H
#define VCD_WORDS_H

#include <stdint.h>
#include <stdio.h>

#include "util/buffer.h"

typedef enum { VCD_OK, VCD_END_OF_FILE, VCD_NOT_TEXT, VCD_WORD_TOO_LONG } vcd_status;

/* The caller owns all that this points to. */
typedef struct {
    FILE *file;
    char *word; /* the last one read, with room for `longest` bytes and a NUL */
    size_t longest;
    uint64_t *line; /* counts LF, CRLF and CR; or NULL */
} vcd_words;

vcd_status vcd_next_word(const vcd_words *vcd);

/* Joins the words up to $end with single spaces. It keeps no more once it has `longest` bytes, so
 * that a long comment takes no memory. */
vcd_status vcd_section(const vcd_words *vcd, buffer *words);

/* Cuts the first word off the rest of such a section. "" if there is none left. */
char *vcd_take_word(char **rest);

#endif
