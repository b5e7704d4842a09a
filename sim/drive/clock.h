/* clock.h: the drive's real-time clock. It counts simulated time, so that runs repeat. */
#ifndef DRIVE_CLOCK_H
#define DRIVE_CLOCK_H

#include "drive/parse.h"

/* Starts as {0}: not set. */
typedef struct {
    bool is_set;
    uint64_t set_at;       /* nanoseconds of simulated time */
    int64_t seconds;       /* what it was set to, from 1970 */
    unsigned weekday_skew; /* the chip counts weekdays apart from dates, and believes any */
} drive_clock;

/* Seconds from 1970, if the clock is set. */
int64_t clock_seconds(const drive_clock *clock, uint64_t nanoseconds);
/* Reads "03/07/17 09:45 PM", as a listing's filter has it. The time may be missing. */
bool clock_parse_date(span text, int64_t *seconds);

/* `form` is A (text), I (ISO 8601), D (binary) or B (BCD). */
dos_code clock_read(const drive_clock *clock, uint64_t nanoseconds, uint8_t form, buffer *reply);
dos_code clock_write(drive_clock *clock, uint64_t nanoseconds, uint8_t form, span text);

#endif
