/* keep.h: stops Yosys from dissolving a wire that the source marks `keep`.
 *
 * Yosys keeps only such a wire's name, and lets its readers take the same value from elsewhere. A
 * delay that is logically redundant would be lost so. Here the buffer that drives the wire is
 * marked instead, and stays between the wire's logic and its readers. */
#ifndef KEEP_H
#define KEEP_H

#include <cjson/cJSON.h>

/* `module` is from write_json, after insbuf and flatten but before any optimization. */
void keep_mark_buffers(cJSON *module);

#endif
