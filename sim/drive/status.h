/* status.h: the numbers that the error channel reports. */
#ifndef DRIVE_STATUS_H
#define DRIVE_STATUS_H

#include <stdint.h>

typedef enum {
    DOS_OK = 0,
    DOS_SCRATCHED = 1,
    DOS_PARTITION_SELECTED = 2,
    DOS_SETTINGS = 3,
    DOS_LONG_VERSION = 9,
    DOS_READ_ERROR = 20, /* an image's error bytes give 20 to 29 */
    DOS_WRITE_ERROR = 25,
    DOS_WRITE_PROTECTED = 26,
    DOS_SYNTAX = 30,
    DOS_UNABLE = 31, /* the command is known, but cannot be done here */
    DOS_TOO_LONG = 32,
    DOS_BAD_NAME = 33,
    DOS_NO_NAME = 34,
    DOS_NO_PATH = 39,
    DOS_NO_RECORD = 50,
    DOS_RECORD_OVERFLOW = 51,
    DOS_FILE_UNCLOSED = 60,
    DOS_NOT_OPEN = 61,
    DOS_NOT_FOUND = 62,
    DOS_EXISTS = 63,
    DOS_TYPE_MISMATCH = 64,
    DOS_ILLEGAL_SECTOR = 66,
    DOS_ILLEGAL_LINK = 67,
    DOS_NO_CHANNEL = 70,
    DOS_DISK_FULL = 72,
    DOS_VERSION = 73,
    DOS_NOT_READY = 74,
    DOS_ILLEGAL_PARTITION = 77,
    DOS_DRIVE_CODE = 98
} dos_code;

typedef struct {
    dos_code code;
    uint8_t track, sector;
} dos_status;

static inline dos_status dos_says(dos_code code) { return (dos_status){.code = code}; }

#endif
