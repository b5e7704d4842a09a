/* What the VIC-20 has at $9000-$93FF, and how keys, joystick and serial bus reach the VIAs. */
#include "host/vic20.h"

enum { VIC_END = 0x9100, VIA1_SELECT = 0x10, VIA2_SELECT = 0x20 };
enum { PA_CLK_IN = 0x01, PA_DATA_IN = 0x02, PA_FIRE = 0x20, PA_ATN_OUT = 0x80, PB_RIGHT = 0x80 };

/* The outputs pass through inverters, so a high pin pulls its line. */
static uint8_t serial_pulled(const vic20_io *io) {
    return (via_port_a(&io->via1) & PA_ATN_OUT ? SERIAL_ATN : 0) |
           (via_ca2(&io->via2) ? SERIAL_CLK : 0) | (via_cb2(&io->via2) ? SERIAL_DATA : 0);
}

static void serial_sync(vic20_io *io, const machine *m, uint64_t now) {
    const uint64_t billion = 1000000000;
    io->serial_ours = serial_pulled(io);
    if (io->serial) {
        uint64_t nanoseconds = now / m->hz * billion + now % m->hz * billion / m->hz;
        io->serial_theirs = io->serial->sync(io->serial, nanoseconds, io->serial_ours);
    }
}

void vic20_io_drive_serial(vic20_io *io, const machine *m, uint64_t now) {
    if (serial_pulled(io) != io->serial_ours)
        serial_sync(io, m, now);
}

static uint8_t read_via1(vic20_io *io, const machine *m, uint64_t now, unsigned reg) {
    if (reg == VIA_ORA || reg == VIA_ORA_QUIET)
        serial_sync(io, m, now);
    uint8_t lines = io->serial_ours | io->serial_theirs;
    uint8_t low = (lines & SERIAL_CLK ? PA_CLK_IN : 0) | (lines & SERIAL_DATA ? PA_DATA_IN : 0) |
                  (m->joystick & (MACHINE_JOY_UP | MACHINE_JOY_DOWN | MACHINE_JOY_LEFT)) << 2 |
                  (m->joystick & MACHINE_JOY_FIRE ? PA_FIRE : 0);
    return via_read(&io->via1, now, reg, ~low, 0xFF);
}

/* A key joins its column (port B) to its row (port A), and either side may pull the other low. */
static uint8_t read_via2(vic20_io *io, const machine *m, uint64_t now, unsigned reg) {
    uint8_t driven_columns = ~via_port_b(&io->via2), driven_rows = ~via_port_a(&io->via2);
    uint8_t low_rows = 0, low_columns = m->joystick & MACHINE_JOY_RIGHT ? PB_RIGHT : 0;
    for (unsigned column = 0; column < 8; column++) {
        if (driven_columns >> column & 1)
            low_rows |= m->keys[column];
        if (driven_rows & m->keys[column])
            low_columns |= 1 << column;
    }
    return via_read(&io->via2, now, reg, ~low_rows, ~low_columns);
}

int vic20_io_read(vic20_io *io, const machine *m, uint64_t now, uint16_t addr) {
    unsigned reg = addr & 15;
    if (addr < VIC_END)
        return vic1_read(&io->video, now, reg);
    if (!(addr & (VIA1_SELECT | VIA2_SELECT)))
        return -1;
    return (addr & VIA1_SELECT ? read_via1(io, m, now, reg) : 0xFF) &
           (addr & VIA2_SELECT ? read_via2(io, m, now, reg) : 0xFF);
}

void vic20_io_write(vic20_io *io, const machine *m, uint64_t now, uint16_t addr, uint8_t data) {
    unsigned reg = addr & 15;
    if (addr < VIC_END) {
        vic1_write(&io->video, reg, data);
        return;
    }
    if (addr & VIA1_SELECT)
        via_write(&io->via1, now, reg, data);
    if (addr & VIA2_SELECT)
        via_write(&io->via2, now, reg, data);
    vic20_io_drive_serial(io, m, now);
}

/* The video chip has no reset pin. */
void vic20_io_reset(vic20_io *io, const machine *m, uint64_t now) {
    via_reset(&io->via1, now);
    via_reset(&io->via2, now);
    vic20_io_drive_serial(io, m, now);
}
