/* option_table.h: the rows that options.c reads the command line with. */
#ifndef OPTION_TABLE_H
#define OPTION_TABLE_H

#include "cli/options.h"

typedef enum {
    OPTION_FLAG,   /* bool */
    OPTION_TEXT,   /* const char * */
    OPTION_LIST,   /* word_list; may be given again and again */
    OPTION_CHOICE, /* unsigned: the word's place in `value`, which lists them between bars, from 1
                    */
    OPTION_NAME,   /* const char *: one of such a list, in either letter case */
    OPTION_NUMBER, /* option_number; decimal, and may end in k, M or G */
    OPTION_SHARD   /* option_shard */
} option_kind;

typedef struct {
    const char *name;
    char letter;       /* a short spelling, or 0 */
    const char *value; /* in the help; NULL for a flag */
    option_kind kind;
    size_t field;      /* offset in `options` */
    unsigned commands; /* command_bit */
    unsigned group;    /* option_group, or 0 */
    const char *help;
} option_row;

extern const option_row option_table[];
extern const size_t option_table_size;

#endif
