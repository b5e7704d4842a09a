#include "util/inputs.h"

#include <pthread.h>
#include <sys/stat.h>

#include "util/file.h"

typedef struct {
    char *path;
    ino_t inode;
} input;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static input *inputs;
static size_t count;

/* A scratch file's inode may have gone to another file since, so its path is asked again. */
static bool find(const char *path, ino_t inode) {
    for (size_t i = 0; i < count; i++)
        if (inputs[i].inode == inode && file_is_same(inputs[i].path, path))
            return true;
    return false;
}

void inputs_note(const char *path) {
    struct stat info;
    if (stat(path, &info) != 0 || !S_ISREG(info.st_mode))
        return;
    pthread_mutex_lock(&lock);
    if (!find(path, info.st_ino)) {
        inputs = xgrow(inputs, count, sizeof *inputs);
        inputs[count++] = (input){xprintf("%s", path), info.st_ino};
    }
    pthread_mutex_unlock(&lock);
}

void inputs_note_folder(const char *path) {
    string_list files = {0};
    error not_a_folder;
    folder_list(path, &files, &not_a_folder);
    for (size_t i = 0; i < files.count; i++)
        inputs_note(files.items[i]);
    string_list_free(&files);
    inputs_note(path);
}

bool inputs_have(const char *path) {
    struct stat info;
    pthread_mutex_lock(&lock);
    const bool found = stat(path, &info) == 0 && find(path, info.st_ino);
    pthread_mutex_unlock(&lock);
    return found;
}

bool inputs_spare(const char *path, error *err) {
    return !inputs_have(path) ||
           fail(err, "%s is an input, and an input is never written; choose another name", path);
}

void inputs_list(string_list *paths) {
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < count; i++)
        string_list_add(paths, inputs[i].path);
    pthread_mutex_unlock(&lock);
}
