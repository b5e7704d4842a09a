#include "formats/basic_text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/key_names.h"
#include "util/text.h"

enum { FIRST_TOKEN = 0x80, TOKEN_DATA = 0x83, TOKEN_REM = 0x8F, TOKEN_PRINT = 0x99 };
enum { HIGHEST_NUMBER = 63999, LINE_BYTES_MAX = 250, MEMORY_TOP = 0x8000 };

/* In token order, which is also the order in which BASIC tries them. */
static const char *const keywords[] = {
    "END",  "FOR",    "NEXT",    "DATA",   "INPUT#", "INPUT", "DIM",  "READ", "LET",  "GOTO",
    "RUN",  "IF",     "RESTORE", "GOSUB",  "RETURN", "REM",   "STOP", "ON",   "WAIT", "LOAD",
    "SAVE", "VERIFY", "DEF",     "POKE",   "PRINT#", "PRINT", "CONT", "LIST", "CLR",  "CMD",
    "SYS",  "OPEN",   "CLOSE",   "GET",    "NEW",    "TAB(",  "TO",   "FN",   "SPC(", "THEN",
    "NOT",  "STEP",   "+",       "-",      "*",      "/",     "^",    "AND",  "OR",   ">",
    "=",    "<",      "SGN",     "INT",    "ABS",    "USR",   "FRE",  "POS",  "SQR",  "RND",
    "LOG",  "EXP",    "COS",     "SIN",    "TAN",    "ATN",   "PEEK", "LEN",  "STR$", "VAL",
    "ASC",  "CHR$",   "LEFT$",   "RIGHT$", "MID$",   "GO"};

uint8_t basic_read_shifted(const char **text) {
    static const char before[] = "{SHIFT ";
    if (strncasecmp(*text, before, strlen(before)) != 0)
        return 0;
    const char *letter = *text + strlen(before);
    if (!isalpha((unsigned char)*letter) || letter[1] != '}')
        return 0;
    *text = letter + 2;
    return (uint8_t)(0x80 | toupper((unsigned char)*letter));
}

uint8_t basic_read_character(const char **text) {
    const uint8_t shifted = basic_read_shifted(text);
    if (shifted)
        return shifted;
    const unsigned character = action_read_character(text);
    if (character >= 'a' && character <= 'z')
        return (uint8_t)(character - 'a' + 'A');
    if (character >= ' ' && character <= '_' && character != '\\')
        return (uint8_t)character;
    return character == u'£'   ? KEY_POUND
           : character == u'↑' ? KEY_UP_ARROW
           : character == u'←' ? KEY_LEFT_ARROW
           : character == '\t' ? ' '
                               : 0;
}

/* Moves past a keyword and gives its token, or else past one character. */
static uint8_t read_token(const char **at) {
    for (size_t n = 0; n < CART_COUNT(keywords); n++) {
        if (strncmp(*at, keywords[n], strlen(keywords[n])) == 0) {
            *at += strlen(keywords[n]);
            return (uint8_t)(FIRST_TOKEN + n);
        }
    }
    const uint8_t byte = (uint8_t) * (*at)++;
    return byte == '?' ? TOKEN_PRINT : byte;
}

static void tokenise(const char *at, buffer *out) {
    bool quoted = false;
    bool data = false;
    bool remark = false;
    while (*at) {
        const bool as_typed = quoted || data || remark;
        const uint8_t byte = as_typed ? (uint8_t)*at++ : read_token(&at);
        buffer_append(out, &byte, 1);
        quoted ^= byte == '"';
        data = (data && (quoted || byte != ':')) || byte == TOKEN_DATA;
        remark |= byte == TOKEN_REM;
    }
}

static void append_word(buffer *out, size_t word) {
    buffer_append(out, (uint8_t[]){(uint8_t)word, (uint8_t)(word >> 8)}, 2);
}

void basic_begin(basic_writer *w, buffer *file) {
    w->last_number = -1;
    append_word(file, BASIC_LOAD_ADDRESS);
    append_word(file, 0);
}

static const char *append_line(buffer *file, long number, const buffer *tokens) {
    /* The load address and the last link are not counted, but this line's own link and number. */
    const size_t next = BASIC_LOAD_ADDRESS + file->size + tokens->size + 1;
    if (!tokens->size)
        return "the line has only a number";
    if (tokens->size > LINE_BYTES_MAX)
        return "the line is longer than BASIC's 250 bytes";
    if (next + 2 > MEMORY_TOP)
        return "the program is larger than BASIC's memory";
    file->size -= 2;
    append_word(file, next);
    append_word(file, (size_t)number);
    buffer_append(file, tokens->data, tokens->size + 1);
    append_word(file, 0);
    return NULL;
}

const char *basic_add_line(basic_writer *w, buffer *file, const char *line) {
    int number = 0;
    const char *rest = text_decimal(line, 0, HIGHEST_NUMBER, &number);
    if (!rest || number <= w->last_number)
        return "line numbers must rise, up to 63999";
    w->last_number = number;

    buffer typed = {0};
    buffer tokens = {0};
    const char *problem = NULL;
    for (const char *at = rest + strspn(rest, " \t"); *at && !problem;) {
        const uint8_t byte = basic_read_character(&at);
        problem = byte ? NULL : "the line has a character that is not on the keyboard";
        buffer_append(&typed, &byte, 1);
    }
    tokenise(buffer_text(&typed), &tokens);
    problem = problem ? problem : append_line(file, number, &tokens);
    buffer_free(&typed);
    buffer_free(&tokens);
    return problem;
}
