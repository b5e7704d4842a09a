#include "drive/bus.h"

/* Microseconds. */
enum {
    REACTION = 30,     /* to a line that moves; a talker must start a byte within 200 */
    EOI_TIMEOUT = 220, /* a talker's silence that marks its last byte */
    EOI_ACK = 80,
    BIT_SETUP = 70,
    BIT_VALID = 75, /* a C64 needs 60, because its video chip stops it for 43 */
    BETWEEN_BYTES = 130,
    LISTENER_AWAY = 3000, /* longer than the KERNAL's interrupt handler */
    TURNAROUND = 200,
    JIFFY_QUESTION = 218,
    JIFFY_ANSWER = 100
};

enum { LISTEN = 0x20, TALK = 0x40, REOPEN = 0x60, CLOSE = 0xE0, OPEN = 0xF0, NOBODY = 0x1F };

void bus_release(drive_bus *b) { b->pulled = 0; }

/* ---- What the bytes mean ---- */

void bus_deliver(drive_bus *b) {
    if (b->naming)
        buffer_append(&b->name, &b->byte, b->name.size <= DOS_COMMAND_MAX);
    else
        dos_put(b->dos, b->channel, b->byte);
}

/* A name or a command is complete when the computer next asks for attention. */
static void end_message(drive_bus *b) {
    b->dos->nanoseconds = b->earlier + b->now;
    if (b->naming)
        dos_open(b->dos, b->channel, span_of(&b->name));
    dos_flush(b->dos);
    b->naming = false;
    buffer_free(&b->name);
}

static bool calls_us(const drive_bus *b, uint8_t command) {
    return command == (LISTEN | b->dos->address) || command == (TALK | b->dos->address);
}

/* False if the rest of this attention is for another device. */
static bool obey(drive_bus *b, uint8_t command) {
    if (command < REOPEN) {
        b->role = !calls_us(b, command) ? BUS_IDLE : command & TALK ? BUS_TALKER : BUS_LISTENER;
        b->channel = 0;
        return b->role != BUS_IDLE || (command & NOBODY) == NOBODY;
    }
    if (b->role == BUS_IDLE)
        return true;
    /* Channel 1 is for SAVE, so JiffyDOS uses a talk on it to ask for the rest of a LOAD. */
    b->jiffy_load = b->jiffy && b->role == BUS_TALKER && command == (REOPEN | 1);
    b->channel = b->jiffy_load ? 0 : command & 15;
    b->naming = (command & OPEN) == OPEN;
    if ((command & OPEN) == CLOSE)
        dos_close(b->dos, b->channel);
    return true;
}

/* ---- Listening ---- */

static bus_step listen, await_bit;

static void acknowledge_byte(drive_bus *b) {
    b->pulled = SERIAL_DATA;
    bool is_command = bus_is_low(b, SERIAL_ATN);
    if (!is_command)
        bus_deliver(b);
    if (!is_command || obey(b, b->byte))
        listen(b);
    else
        bus_after(b, BETWEEN_BYTES, bus_release);
}

static void end_bit(drive_bus *b) { bus_after(b, REACTION, acknowledge_byte); }

static void sample_bit(drive_bus *b) {
    b->pulled = 0;
    b->byte |= !bus_is_low(b, SERIAL_DATA) << b->bit++;
    bus_when_low(b, SERIAL_CLK, b->bit < 8 ? await_bit : end_bit);
}

static void end_jiffy_answer(drive_bus *b) {
    b->pulled = 0;
    bus_when_high(b, SERIAL_CLK, sample_bit);
}

static void answer_jiffy(drive_bus *b) {
    b->jiffy = true;
    b->pulled = SERIAL_DATA;
    bus_after(b, JIFFY_ANSWER, end_jiffy_answer);
    bus_when_high(b, SERIAL_CLK, sample_bit);
}

/* A JiffyDOS computer asks whether we are one too by pausing before a command's last bit. */
static void await_bit(drive_bus *b) {
    bus_when_high(b, SERIAL_CLK, sample_bit);
    if (b->bit == 7 && bus_is_low(b, SERIAL_ATN) && calls_us(b, b->byte) &&
        !b->dos->context.settings.standard_only)
        bus_after(b, JIFFY_QUESTION, answer_jiffy);
}

static void end_eoi_ack(drive_bus *b) {
    b->pulled = 0;
    bus_when_low(b, SERIAL_CLK, await_bit);
}

static void acknowledge_eoi(drive_bus *b) {
    b->pulled = SERIAL_DATA;
    bus_after(b, EOI_ACK, end_eoi_ack);
}

static void ready_for_data(drive_bus *b) {
    b->pulled = b->byte = b->bit = 0;
    bus_when_low(b, SERIAL_CLK, await_bit);
    bus_after(b, EOI_TIMEOUT, acknowledge_eoi);
}

static void talker_is_ready(drive_bus *b) { bus_after(b, REACTION, ready_for_data); }

static void listen(drive_bus *b) { bus_when_high(b, SERIAL_CLK, talker_is_ready); }

/* ---- Talking ---- */

static bus_step talk, set_up_bit;

/* Once a VERIFY has found a difference, the VIC-20's KERNAL lets DATA go 110 after each byte, long
 * before it is ready for the next. */
static void check_listener(drive_bus *b) {
    bus_after(b, bus_is_low(b, SERIAL_DATA) || !bus_bytes_left(b) ? 0 : LISTENER_AWAY, talk);
}

static void byte_was_taken(drive_bus *b) { bus_after(b, BETWEEN_BYTES, check_listener); }

static void end_valid_bit(drive_bus *b) {
    if (++b->bit < 8) {
        set_up_bit(b);
        return;
    }
    b->pulled = SERIAL_CLK;
    dos_take(b->dos, b->channel);
    bus_when_low(b, SERIAL_DATA, byte_was_taken);
}

static void make_bit_valid(drive_bus *b) {
    b->pulled &= ~SERIAL_CLK;
    bus_after(b, BIT_VALID, end_valid_bit);
}

static void set_up_bit(drive_bus *b) {
    b->pulled = SERIAL_CLK | (b->byte >> b->bit & 1 ? 0 : SERIAL_DATA);
    bus_after(b, BIT_SETUP, make_bit_valid);
}

static void start_byte(drive_bus *b) { bus_after(b, REACTION, set_up_bit); }

static void eoi_was_seen(drive_bus *b) { bus_when_high(b, SERIAL_DATA, start_byte); }

static void await_eoi_ack(drive_bus *b) { bus_when_low(b, SERIAL_DATA, eoi_was_seen); }

static void talk(drive_bus *b) {
    /* With nothing to say we let go, and the computer times out: FILE NOT FOUND, to a LOAD. */
    b->pulled = b->bit = 0;
    if (!bus_bytes_left(b))
        return;
    b->byte = *dos_pending(b->dos, b->channel).at;
    bus_when_high(b, SERIAL_DATA, bus_bytes_left(b) == 1 ? await_eoi_ack : start_byte);
}

static void take_clock(drive_bus *b) {
    b->pulled = SERIAL_CLK;
    bus_after(b, TURNAROUND, b->jiffy_load ? jiffy_load : b->jiffy ? jiffy_talk : talk);
}

static void turn_around(drive_bus *b) { bus_after(b, REACTION, take_clock); }

/* ---- Attention, and time ---- */

static void attention_changed(drive_bus *b) {
    b->on_time = b->on_line = NULL;
    if (bus_is_low(b, SERIAL_ATN)) {
        end_message(b);
        b->role = BUS_IDLE;
        b->jiffy = b->jiffy_load = false;
        b->pulled = SERIAL_DATA;
        bus_when_low(b, SERIAL_CLK, listen);
    } else if (b->role == BUS_TALKER) {
        bus_when_high(b, SERIAL_CLK, turn_around);
    } else if (b->role == BUS_LISTENER) {
        bus_after(b, REACTION, b->jiffy ? jiffy_listen : listen);
    } else {
        bus_release(b);
    }
}

static void run_until(drive_bus *b, uint64_t nanoseconds) {
    for (;;) {
        bus_step *step = NULL;
        if (b->on_line && bus_is_low(b, b->line) == b->line_low) {
            step = b->on_line;
        } else if (b->on_time && b->due <= nanoseconds) {
            step = b->on_time;
            b->now = b->due;
        } else {
            break;
        }
        b->on_time = b->on_line = NULL;
        step(b);
    }
    b->now = nanoseconds;
}

static uint8_t sync_bus(serial_device *self, uint64_t nanoseconds, uint8_t pulled) {
    drive_bus *b = (drive_bus *)self;
    run_until(b, nanoseconds);
    uint8_t changed = b->computer ^ pulled;
    b->computer = pulled;
    if (changed & SERIAL_ATN)
        attention_changed(b);
    run_until(b, nanoseconds);
    return b->pulled;
}

void bus_free(drive_bus *b) { buffer_free(&b->name); }

void bus_power_on(drive_bus *b, dos *d) {
    bus_free(b);
    *b = (drive_bus){.device = {sync_bus}, .dos = d, .earlier = b->earlier + b->now};
    buffer_free(&d->command);
    dos_reset(d);
}
