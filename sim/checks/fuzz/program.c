#include "checks/fuzz/program.h"

#include <string.h>

#include "chips/opcodes.h"

enum { ORIGIN = 0xE000, VECTORS = 0x1FFA, POINTER = 0xFB, STEP_BYTES_MAX = 64 };
enum { JAM = 0x02, JSR = 0x20, RTI = 0x40, CLI = 0x58, RTS = 0x60, STA_ZP = 0x85, STA = 0x8D };
enum { TXS = 0x9A, LDY_IMM = 0xA0, LDX_IMM = 0xA2, LDA_IMM = 0xA9, LDA = 0xAD, BIT = 0x2C };
enum { CMP = 0xCD, BNE = 0xD0 };

typedef enum { READS, STORES_A, MODIFIES, USES } use;

typedef struct {
    traffic *t;
    uint8_t *rom;
    size_t size;
    /* The opcodes that can reach any address, by use; and those that touch no memory. */
    uint8_t codes[USES + 1][128];
    unsigned counts[USES + 1];
} assembler;

static void sort_opcodes(assembler *a) {
    for (unsigned code = 0; code < 0x100; code++) {
        const unsigned mode = opcodes[code].mode;
        const unsigned operation = opcodes[code].operation;
        const bool far = mode >= MODE_IZX && mode <= MODE_ABY;
        int group = -1;
        if (mode <= MODE_IMM && operation != OP_TXS && operation != OP_SEI)
            group = USES;
        else if (far && operation == OP_STA)
            group = STORES_A;
        else if (far && operation < OP_FIRST_STORE && operation != OP_LAS) /* which sets S */
            group = operation < OP_FIRST_MODIFY ? READS : MODIFIES;
        if (group >= 0)
            a->codes[group][a->counts[group]++] = (uint8_t)code;
    }
}

static void emit(assembler *a, uint8_t code, uint16_t operand) {
    const uint8_t bytes[] = {code, (uint8_t)operand, (uint8_t)(operand >> 8)};
    memcpy(a->rom + a->size, bytes, opcodes[code].length);
    a->size += opcodes[code].length;
}

static void emit_store(assembler *a, uint16_t addr, uint8_t byte) {
    emit(a, LDA_IMM, byte);
    emit(a, addr < 0x100 ? STA_ZP : STA, addr);
}

static uint8_t draw_opcode(assembler *a, unsigned group) {
    return a->codes[group][draw(a->t, a->counts[group])];
}

/* A large index crosses a page, and the dummy read then lands a page lower. */
static void emit_access(assembler *a, use kind, uint16_t addr, uint8_t data) {
    const uint8_t code =
        one_in(a->t, 2) && kind != MODIFIES ? (kind == READS ? LDA : STA) : draw_opcode(a, kind);
    const unsigned mode = opcodes[code].mode;
    const uint8_t index = mode == MODE_ABS ? 0 : draw_byte(a->t);
    const uint16_t base = mode == MODE_IZX ? addr : addr - index;
    if (mode == MODE_IZX || mode == MODE_IZY) {
        emit_store(a, POINTER, (uint8_t)base);
        emit_store(a, POINTER + 1, (uint8_t)(base >> 8));
    }
    if (mode != MODE_ABS)
        emit(a, mode == MODE_IZX || mode == MODE_ABX ? LDX_IMM : LDY_IMM, index);
    if (kind == STORES_A)
        emit(a, LDA_IMM, data);
    emit(a, code, mode == MODE_IZX ? POINTER - index : mode == MODE_IZY ? POINTER : base);
}

/* Leaves an RTS at `addr`, and calls it if it reads back: the CPU then fetches from there. */
static void emit_call(assembler *a, uint16_t addr) {
    emit_store(a, addr, RTS);
    emit(a, CMP, addr);
    emit(a, BNE, 3);
    emit(a, JSR, addr);
}

/* The computer's own chips and the 6510's port would stop the program, or end its run. */
static bool is_safe(const assembler *a, uint16_t addr) {
    if (a->t->vector.cart->host == CART_HOST_VIC20)
        return addr >> 10 != 0x9000 >> 10;
    return addr > 1 && (addr < 0xD000 || addr >= 0xDE00);
}

static void emit_step(assembler *a, const vector_step *step) {
    const uint16_t addr = (uint16_t)step->addr;
    if (step->kind == STEP_IDLE) {
        const uint8_t code = draw_opcode(a, USES);
        emit(a, code, draw_byte(a->t));
    } else if (step->kind == STEP_FILL && is_safe(a, addr)) {
        emit_store(a, addr, draw_byte(a->t));
    } else if (step->kind > STEP_WRITE || (step->flags & FORCE_NO_IO) || !is_safe(a, addr)) {
        return;
    } else if (step->kind == STEP_READ) {
        emit_access(a, READS, addr, 0);
    } else if (a->t->vector.cart->host == CART_HOST_VIC20 && one_in(a->t, 32)) {
        emit_call(a, addr);
    } else {
        /* INC $FF00 is how programs start an REU. */
        emit_access(a, one_in(a->t, addr == 0xFF00 ? 2 : 32) ? MODIFIES : STORES_A, addr,
                    step->data);
    }
}

static void start_vic20(assembler *a) {
    emit_store(a, 0x912B, 0x40); /* VIA 2: timer 1 runs free, and interrupts */
    emit_store(a, 0x9124, draw_byte(a->t));
    emit_store(a, 0x9125, 1 + draw(a->t, 4));
    emit_store(a, 0x912E, 0xC0);
    emit_store(a, 0x9002, draw_byte(a->t)); /* the video chip fetches from anywhere */
    emit_store(a, 0x9003, draw_byte(a->t));
    emit_store(a, 0x9005, draw_byte(a->t));
}

static void start_c64(assembler *a) {
    emit_store(a, 0xDC04, draw_byte(a->t)); /* CIA 1: timer A interrupts */
    emit_store(a, 0xDC05, 1 + draw(a->t, 4));
    emit_store(a, 0xDC0D, 0x81);
    emit_store(a, 0xDC0E, 0x11);
    emit_store(a, 0xD011, 0x18 | draw(a->t, 8)); /* the screen is on, so there are bad lines */
    emit_store(a, 0xD015, draw_byte(a->t));
    emit_store(a, 0xD017, draw_byte(a->t));
    for (uint16_t sprite = 0; sprite < 8; sprite++)
        emit_store(a, 0xD001 + 2 * sprite, 4 + draw(a->t, 128));
}

static void set_vector(assembler *a, unsigned index) {
    a->rom[VECTORS + 2 * index] = (uint8_t)a->size;
    a->rom[VECTORS + 2 * index + 1] = (uint8_t)((ORIGIN + a->size) >> 8);
}

void program_make(traffic *t, uint8_t rom[PROGRAM_ROM_SIZE]) {
    const bool c64 = t->vector.cart->host == CART_HOST_C64;
    assembler a = {.t = t, .rom = memset(rom, JAM, PROGRAM_ROM_SIZE)};
    sort_opcodes(&a);

    set_vector(&a, 0);
    set_vector(&a, 2);
    emit(&a, BIT, c64 ? 0xDC0D : 0x9124);
    if (c64)
        emit(&a, BIT, 0xDF00);
    emit(&a, RTI, 0);

    set_vector(&a, 1);
    emit(&a, LDX_IMM, 0xFF);
    emit(&a, TXS, 0);
    (c64 ? start_c64 : start_vic20)(&a);
    emit(&a, CLI, 0);
    for (size_t i = 0; i < t->vector.step_count && a.size + STEP_BYTES_MAX < VECTORS; i++)
        emit_step(&a, &t->vector.steps[i]);
}
