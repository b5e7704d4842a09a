/* basic_text.h: a BASIC program made from numbered lines, byte for byte as typing them would. */
#ifndef BASIC_TEXT_H
#define BASIC_TEXT_H

#include <stdint.h>

#include "util/buffer.h"

/* An unexpanded VIC-20's. LOAD moves a program to wherever BASIC starts. */
#define BASIC_LOAD_ADDRESS 0x1001

typedef struct {
    long last_number;
} basic_writer;

/* Makes `file` an empty program, with its load address. It is a whole .prg after every call. */
void basic_begin(basic_writer *w, buffer *file);

/* `line` starts with its number. Returns what is wrong with it, or NULL. */
const char *basic_add_line(basic_writer *w, buffer *file, const char *line);

/* Reads one character of UTF-8, and gives the PETSCII that its key types, or 0. */
uint8_t basic_read_character(const char **text);
/* The same for a shifted letter alone, which is written {SHIFT A}. At anything else it gives 0 and
 * does not move. */
uint8_t basic_read_shifted(const char **text);

#endif
