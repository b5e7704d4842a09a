#include "formats/vcd_words.h"

#include <ctype.h>
#include <string.h>

#include "util/text.h"

vcd_status vcd_next_word(const vcd_words *vcd) {
    int c = getc_unlocked(vcd->file);
    for (int last = 0; isspace(c); last = c, c = getc_unlocked(vcd->file))
        if (vcd->line)
            *vcd->line += c == '\r' || (c == '\n' && last != '\r');
    size_t length = 0;
    for (; c != EOF && !isspace(c); c = getc_unlocked(vcd->file)) {
        if (!c || length == vcd->longest)
            return c ? VCD_WORD_TOO_LONG : VCD_NOT_TEXT;
        vcd->word[length++] = (char)c;
    }
    ungetc(c, vcd->file); /* so that an error in this word names this line */
    vcd->word[length] = '\0';
    return length ? VCD_OK : VCD_END_OF_FILE;
}

vcd_status vcd_section(const vcd_words *vcd, buffer *words) {
    buffer_append(words, "", 0);
    for (;;) {
        const vcd_status status = vcd_next_word(vcd);
        if (status != VCD_OK || text_is(vcd->word, "$end"))
            return status;
        if (words->size < vcd->longest)
            buffer_printf(words, "%s%s", words->size ? " " : "", vcd->word);
    }
}

char *vcd_take_word(char **rest) {
    char *word = *rest;
    *rest += strcspn(word, " ");
    if (**rest)
        *(*rest)++ = '\0';
    return word;
}
