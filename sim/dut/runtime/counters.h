// Opens a design that is built for coverage. Its counters are listed for the shim, in place of
// Verilator's database, which would not outlive one power-on.
#ifndef COUNTERS_H
#define COUNTERS_H

#include "verilated_cov.h"

namespace {

void describe(sim_counter *) {}

template <typename... Rest>
void describe(sim_counter *counter, const char *key, int value, Rest... rest);

// Verilator gives keys and values in turn.
template <typename... Rest>
void describe(sim_counter *counter, const char *key, const std::string &value, Rest... rest) {
    const std::string name{key};
    if (name == "filename")
        snprintf(counter->file, sizeof counter->file, "%s", value.c_str());
    else if (name == "hier")
        snprintf(counter->scope, sizeof counter->scope, "%s", value.c_str());
    else if (name == "comment")
        snprintf(counter->what, sizeof counter->what, "%s", value.c_str());
    else if (name == "page")
        counter->is_toggle = value.rfind("v_toggle", 0) == 0;
    describe(counter, rest...);
}

template <typename... Rest>
void describe(sim_counter *counter, const char *key, int value, Rest... rest) {
    (std::strcmp(key, "lineno") == 0 ? counter->line : counter->column) = value;
    describe(counter, rest...);
}

template <typename... Pairs> void list_counter(uint32_t *count, Pairs... pairs) {
    new_counters->push_back({count});
    describe(&new_counters->back(), pairs...);
}

// Later Verilators put the model's name first.
template <typename... Pairs> void list_counter(const char *, uint32_t *count, Pairs... pairs) {
    list_counter(count, pairs...);
}

} // namespace

#undef VL_COVER_INSERT
#define VL_COVER_INSERT(database, ...) list_counter(__VA_ARGS__)

#endif
