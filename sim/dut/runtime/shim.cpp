// The part of a Verilated design's shared object that is the same for every design: its power-ons,
// snapshots, traces and errors. It is compiled once, with Verilator's library.
#include "design.h"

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
    Vdut *model = nullptr;

    instance() {
        context.threads(1);
        context.randSeed(1);
        context.traceEverOn(true);
        context.commandArgs(0, static_cast<const char **>(nullptr));
    }

    ~instance() {
        Verilated::threadContextp(&context);
        design_delete(model);
    }
};

struct shim {
    // The state holds pointers into itself, so a snapshot keeps its own model alive.
    struct snapshot {
        std::shared_ptr<instance> owner;
        std::vector<char> state;
    };

    std::shared_ptr<instance> live;
    std::vector<snapshot> slots;
    std::vector<sim_counter> counters;
    std::unique_ptr<VerilatedVcdC> vcd;
    std::string vcd_path, why;
    uint64_t time = 0;

    void end_vcd() {
        vcd.reset();
        time = 0;
    }

    void begin_vcd() {
        vcd.reset(new VerilatedVcdC);
        design_trace(live->model, vcd.get());
        vcd->open(vcd_path.c_str());
        if (!vcd->isOpen())
            stop(nullptr, 0, vcd_path + ": cannot write");
    }

    template <typename Work> const char *guarded(Work work) {
        if (live)
            Verilated::threadContextp(&live->context);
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

const char *run(shim *self, const cart_cycle *cycles, size_t count, cart_answer *answers) {
    return self->guarded([=] { design_run(self->live->model, cycles, count, answers); });
}

void apply_traced(shim *self, const sim_step *steps, size_t count, cart_sample *samples) {
    if (!self->vcd)
        self->begin_vcd();
    for (const sim_step *step = steps; step < steps + count; step++) {
        design_apply(self->live->model, step, 1, samples);
        samples += step->sampled;
        design_note_activity(self->live->model);
        self->vcd->dump(self->time);
        self->time += step->nanoseconds;
    }
}

const char *apply(shim *self, const sim_step *steps, size_t count, cart_sample *samples,
                  bool traced) {
    return self->guarded([=] {
        if (traced)
            apply_traced(self, steps, count, samples);
        else
            design_apply(self->live->model, steps, count, samples);
    });
}

const char *create(shim *self, sim_unset unset, cart_in in) {
    return self->guarded([=] {
        self->end_vcd();
        self->counters.clear();
        self->live.reset();
        self->live = std::make_shared<instance>();
        Verilated::threadContextp(&self->live->context);
        self->live->model = design_new(&self->live->context, unset, &self->counters);
        design_start(self->live->model, in);
    });
}

void save(shim *self, unsigned slot) {
    if (slot >= self->slots.size())
        self->slots.resize(slot + 1);
    const char *bytes = design_state(self->live->model);
    self->slots[slot].owner = self->live;
    self->slots[slot].state.assign(bytes, bytes + design_state_size);
}

void restore(shim *self, unsigned slot) {
    self->end_vcd();
    const shim::snapshot &kept = self->slots.at(slot);
    self->live = kept.owner;
    std::memcpy(design_state(self->live->model), kept.state.data(), kept.state.size());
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
                                 design_state_size ? save : nullptr,
                                 design_state_size ? restore : nullptr,
                                 trace,
                                 counters};
