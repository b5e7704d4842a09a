/* libFuzzer's entry points, for every target. The seeds go into the folder $FUZZ_CORPUS. */
#include <glob.h>

#include "fuzz.h"
#include "util/file.h"

#define SEED_FILE_MAX 4096

void fuzz_broken(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: %s does not hold\n", file, line, condition);
    abort();
}

void seed_bytes(const void *bytes, size_t size) {
    static unsigned count;
    error err;
    char *path = xprintf("%s/seed-%03u", getenv("FUZZ_CORPUS"), count++);
    REQUIRE(file_write_input(path, bytes, size, &err));
    free(path);
}

void seed_files(const char *pattern) {
    glob_t found;
    REQUIRE(glob(pattern, 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        buffer file = {0};
        error err;
        REQUIRE(file_read(found.gl_pathv[i], SIZE_MAX / 2, &file, &err));
        seed_bytes(buffer_text(&file), file.size < SEED_FILE_MAX ? file.size : SEED_FILE_MAX);
        buffer_free(&file);
    }
    globfree(&found);
}

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc, (void)argv;
    if (getenv("FUZZ_CORPUS"))
        fuzz_seeds();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_one(bytes, size);
    return 0;
}
