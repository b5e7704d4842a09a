/* device.h: one CPLD in one package, as its fuse database describes it.
 *
 * The databases are the user's own copies of Project Bureau (ATF15xx) and Project Combine
 * (XC9500XL), in one folder. Pad n belongs to macrocell n; an ATF15xx's four plain inputs follow.
 */
#ifndef DEVICE_H
#define DEVICE_H

#include "fuses/field.h"
#include "fuses/logic.h"
#include "util/error.h"
#include "util/list.h"

enum {
    BLOCKS_MAX = 16,
    BLOCK_CELLS_MAX = 18,
    BLOCK_INPUTS_MAX = 54,
    CELL_TERMS = 5,
    CLOCKS_MAX = 3,
    XC_ENABLES_MAX = 4,
    JTAG_PADS = 4,
    PIN_NAME_MAX = 8
};

typedef enum { FAMILY_ATF15XX, FAMILY_XC9500XL } cpld_family;

/* In lower case, from a name such as XC95144XL-10-TQ100 or atf1504. Absent pieces are "" or 0. */
typedef struct {
    char chip[24], package[16];
    unsigned grade;
} part_name;

typedef struct {
    const char *name;
    unsigned pin_count;
    char pins[PADS_MAX][PIN_NAME_MAX]; /* by pad: "12" or "A3", or "" if it has none */
    int enable_pads[XC_ENABLES_MAX];   /* an XC9500XL's global output enables, or -1 */
} package;

/* The delays of one speed grade, beyond those of every macrocell. */
typedef struct {
    cell_timing cell;
    unsigned logic_ps, low_power_ps; /* through the array, and what low power adds to that */
    unsigned clock_term_ps, enable_term_ps, clear_term_ps, drive_term_ps, foldback_ps;
    unsigned first_lender_ps, next_lender_ps;
    unsigned global_clock_ps, global_clear_ps, global_drive_ps, fast_input_ps;
    unsigned fast_output_ps, slow_output_ps, fast_drive_ps, slow_drive_ps;
} speed_grade;

typedef struct {
    cpld_family family;
    char name[24]; /* in capitals */
    unsigned grade;
    speed_grade speed;
    size_t fuse_count;
    unsigned block_count, block_cells, block_inputs, cell_count, pad_count;

    field_list cell_fields[CELLS_MAX], block_fields[BLOCKS_MAX], global_fields;
    field selectors[BLOCKS_MAX][BLOCK_INPUTS_MAX];
    int clock_pads[CLOCKS_MAX], clear_pad; /* that reach the global nets */
    int jtag_pads[JTAG_PADS];              /* that JTAG takes while it is on, or -1 */
    uint8_t *blank; /* what each fuse that the database does not name should be */

    /* An ATF15xx's product terms: where each starts, and each line's place within one. */
    uint32_t term_starts[CELLS_MAX][CELL_TERMS];
    unsigned term_width;
    uint8_t input_points[BLOCKS_MAX][BLOCK_INPUTS_MAX][2], foldback_points[CELLS_MAX];

    package *packages;
    size_t package_count;
    const package *pinout; /* NULL until one is chosen */
    char *folder;
    pool memory;
} device;

/* False if the text cannot be a part's name. */
bool part_name_parse(part_name *self, const char *text);

/* The folder of the databases: `given` if not NULL, else $CARTBENCH_FUSE_DATA, else where
 * `make fuse-data` puts them. The caller frees it. */
char *fuse_data_folder(const char *given);
/* Whether the part is of a family that has a database, and the folder holds that. If not, `err`
 * says how to get it. */
bool fuse_data_present(const char *folder, const part_name *part, error *err);

/* Takes the package too if the name has one. A grade of 0 stands for -10. NULL on failure. */
device *device_open(const char *folder, const part_name *part, error *err);
void device_free(device *self);

/* Either maker's spelling will do: plcc44, PLCC-44 or pc44. */
const package *device_package(const device *self, const char *name);
bool device_choose_package(device *self, const char *name, error *err);
/* Appends the names of the packages with so many pins, or with 0 of all. */
void device_list_packages(const device *self, unsigned pin_count, buffer *text);
/* How many of the first so many pads have a pin. */
unsigned device_pin_count(const device *self, unsigned pads);
/* The pad behind a pin such as "12", "P12" or "a3", or -1. */
int package_pad(const package *self, const char *pin);

/* The fuse that joins a block's input, true or inverted, to a macrocell's product term. */
uint32_t device_term_fuse(const device *self, unsigned cell, unsigned term, unsigned input,
                          bool inverted);

/* As the maker's reports have them, in lower case: mc17 or fb2_1, and B or FB2. */
typedef struct {
    char text[32];
} short_name;
short_name device_cell_name(const device *self, unsigned cell);
short_name device_block_name(const device *self, unsigned block);

/* ---- For the two databases' readers ---- */

bool atf_database_read(device *self, const char *path, const part_name *part, error *err);
bool xc_database_read(device *self, const char *path, const part_name *part, error *err);
/* False if the maker has no such grade. */
bool atf_speed_grade(unsigned grade, speed_grade *speed);

enum { XC_ROWS = 108, XC_COLUMNS = 15, XC_WIDE_COLUMNS = 9 };
/* Where a bit of an XC9500XL's flash lies in its JEDEC file. */
uint32_t xc_fuse(const device *self, unsigned block, unsigned row, unsigned column, unsigned bit);

#endif
