// The one translation unit of a Verilated design: Verilator's output, and the loop that drives it.
// Being one unit lets the compiler inline the design into that loop.
#include "simulation.h"

// Unset state comes from a generator of ours. Verilator's is reseeded across all threads at once,
// so two designs that start side by side would not be repeatable.
namespace {
thread_local sim_unset unset_state;

uint64_t noise(int bits) {
    if (!unset_state.random)
        return unset_state.level ? ~uint64_t{0} >> (64 - bits) : 0;
    uint64_t z = unset_state.seed += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return (z ^ z >> 31) >> (64 - bits);
}

template <typename Words> void wide_noise(int bits, Words &&words) {
    for (int i = 0; bits > 0; i++, bits -= 32)
        words[i] = static_cast<uint32_t>(noise(bits < 32 ? bits : 32));
}
} // namespace

#define VL_RAND_RESET_I(bits) static_cast<IData>(noise(bits))
#define VL_RAND_RESET_Q(bits) noise(bits)
#define VL_RAND_RESET_W(bits, words) wide_noise(bits, words)
#define VL_SCOPED_RAND_RESET_I(bits, ...) VL_RAND_RESET_I(bits)
#define VL_SCOPED_RAND_RESET_Q(bits, ...) VL_RAND_RESET_Q(bits)
#define VL_SCOPED_RAND_RESET_W(bits, words, ...) VL_RAND_RESET_W(bits, words)
#define VL_SCOPED_RAND_RESET_ASSIGN_I(bits, ...) VL_RAND_RESET_I(bits)
#define VL_SCOPED_RAND_RESET_ASSIGN_Q(bits, ...) VL_RAND_RESET_Q(bits)

// A design that holds mutants reads this as it is created (checks/formal/mutants.c).
thread_local unsigned chosen_mutant;

extern "C" __attribute__((visibility("default"))) void cartbench_choose_mutant(unsigned number) {
    chosen_mutant = number;
}

// Where a design that is being created lists its coverage counters (counters.h).
static thread_local std::vector<sim_counter> *new_counters;

// Includes each generated file, and defines the DESIGN_ macros.
#include "design.inc"

#include "schedule.h"

namespace {
struct stopped {
    std::string why;
};

[[noreturn]] void stop(const char *file, int line, const std::string &what) {
    throw stopped{file && *file ? std::string{file} + ":" + std::to_string(line) + ": " + what
                                : what};
}
} // namespace

void vl_finish(const char *file, int line, const char *) {
    stop(file, line, "the design called $finish");
}

void vl_stop(const char *file, int line, const char *) {
    stop(file, line, "the design called $stop, $error or $fatal, or failed an assertion");
}

void vl_fatal(const char *file, int line, const char *, const char *message) {
    if (std::strstr(message, "converge"))
        stop(nullptr, 0,
             std::string{"the design oscillates: a loop of logic never settles ("} + message + ")");
    stop(file, line, message);
}

// A context keeps a trace callback for each model that it has ever had, so each model has its own.
struct instance {
    VerilatedContext context;
    std::unique_ptr<Vdut> model;

    instance() {
        context.threads(1);
        context.randSeed(1);
        context.traceEverOn(true);
        context.commandArgs(0, static_cast<const char **>(nullptr));
    }

    ~instance() { Verilated::threadContextp(&context); }
};

struct shim {
    // The state holds pointers into itself, so a snapshot keeps its own model alive.
    struct snapshot {
        std::shared_ptr<Vdut> model;
        std::vector<char> state;
    };

    std::shared_ptr<Vdut> model; // owns its instance
    std::vector<snapshot> slots;
    std::vector<sim_counter> counters;
    std::unique_ptr<VerilatedVcdC> vcd;
    std::string vcd_path, why;
    uint64_t time = 0;

    Vdut__Syms *state() const { return model->rootp->vlSymsp; }

    void end_vcd() {
        vcd.reset();
        time = 0;
    }

    void begin_vcd() {
        vcd.reset(new VerilatedVcdC);
        model->trace(vcd.get(), 99);
        vcd->open(vcd_path.c_str());
        if (!vcd->isOpen())
            stop(nullptr, 0, vcd_path + ": cannot write");
    }

    template <typename Work> const char *guarded(Work work) {
        if (model)
            Verilated::threadContextp(model->contextp());
        try {
            work();
            return nullptr;
        } catch (const stopped &cause) {
            why = cause.why;
            return why.c_str();
        }
    }
};

namespace {

__attribute__((flatten)) void run_cycles(Vdut___024root *root, const cart_cycle *__restrict cycles,
                                         size_t count, cart_answer *__restrict answers) {
    for (size_t i = 0; i < count; i++)
        answers[i] = run_cycle(root, &cycles[i]);
}

const char *run(shim *self, const cart_cycle *cycles, size_t count, cart_answer *answers) {
    return self->guarded([=] { run_cycles(self->model->rootp, cycles, count, answers); });
}

const char *apply(shim *self, const sim_step *steps, size_t count, cart_sample *samples,
                  bool traced) {
    return self->guarded([&] {
        if (traced && !self->vcd)
            self->begin_vcd();
        for (const sim_step *step = steps; step < steps + count; step++) {
            settle(self->model->rootp, step->in);
            if (step->sampled)
                *samples++ = sample(self->model->rootp);
            if (traced) {
                self->state()->__Vm_activity = true;
                self->vcd->dump(self->time);
                self->time += step->nanoseconds;
            }
        }
    });
}

const char *create(shim *self, sim_unset unset, cart_in in) {
    return self->guarded([=] {
        self->end_vcd();
        unset_state = unset;
        self->counters.clear();
        new_counters = &self->counters;
        self->model.reset();
        const auto fresh = std::make_shared<instance>();
        Verilated::threadContextp(&fresh->context);
        fresh->model.reset(new Vdut{&fresh->context, ""});
        self->model = std::shared_ptr<Vdut>{fresh, fresh->model.get()};
        self->model->in = in & WIRED;
        self->model->eval();
    });
}

void save(shim *self, unsigned slot) {
    if (slot >= self->slots.size())
        self->slots.resize(slot + 1);
    const char *bytes = reinterpret_cast<const char *>(self->state());
    self->slots[slot].model = self->model;
    self->slots[slot].state.assign(bytes, bytes + sizeof(Vdut__Syms));
}

void restore(shim *self, unsigned slot) {
    self->end_vcd();
    const shim::snapshot &kept = self->slots.at(slot);
    self->model = kept.model;
    std::memcpy(static_cast<void *>(self->state()), kept.state.data(), kept.state.size());
}

void trace(shim *self, const char *vcd_path) {
    self->end_vcd();
    self->vcd_path = vcd_path ? vcd_path : "";
}

size_t counters(shim *self, const sim_counter **list) {
    *list = self->counters.data();
    return self->counters.size();
}

shim *open_shim() { return new shim; }

void close_shim(shim *self) { delete self; }

} // namespace

extern "C" __attribute__((visibility("default")))
const shim_api cartbench_shim = {open_shim,
                                 close_shim,
                                 create,
                                 run,
                                 apply,
                                 DESIGN_IS_PLAIN_DATA ? save : nullptr,
                                 DESIGN_IS_PLAIN_DATA ? restore : nullptr,
                                 trace,
                                 counters};
