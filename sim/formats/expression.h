/* expression.h: the arithmetic that may stand for a number in a vector. */
#ifndef EXPRESSION_H
#define EXPRESSION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "util/error.h"

#define EXPRESSION_NAMES_MAX 64
#define EXPRESSION_NAME_LENGTH 31

typedef struct {
    char name[EXPRESSION_NAME_LENGTH + 1];
    uint32_t value;
    bool used;
} named_value;

/* Starts as {0}. */
typedef struct {
    named_value items[EXPRESSION_NAMES_MAX];
    size_t count;
} name_table;

/* Finds a name, in either letter case, or adds it with the value 0. Gives NULL if the table is
 * full, or if the word could be mistaken for a number. */
named_value *name_table_define(name_table *names, const char *name, error *err);

/* Works out one word of hexadecimal numbers, names and operators, in 32 bits. */
bool expression_value(const char *word, name_table *names, uint32_t *value, error *err);

#endif
