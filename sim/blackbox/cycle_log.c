#include "blackbox/cycle_log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util/buffer.h"

static gzFile stream_on(int fd, const char *mode) {
    return gzdopen(fcntl(fd, F_DUPFD_CLOEXEC, 0), mode);
}

bool cycle_log_open(cycle_log *t, error *err) {
    const char *folder = getenv("TMPDIR");
    char *path = xprintf("%s/cartbench-XXXXXX", folder && *folder ? folder : "/tmp");
    *t = (cycle_log){.fd = mkostemp(path, O_CLOEXEC)};
    if (t->fd >= 0) {
        unlink(path);
        t->stream = stream_on(t->fd, "wb1");
    }
    if (!t->stream)
        error_set(err, "%s: %s", path, strerror(errno));
    free(path);
    return t->stream != NULL;
}

void cycle_log_write(cycle_log *t, cycle_log_entry entry) {
    t->failed |= gzwrite(t->stream, &entry, sizeof entry) != sizeof entry;
}

bool cycle_log_rewind(cycle_log *t, error *err) {
    t->failed |= gzclose(t->stream) != Z_OK || lseek(t->fd, 0, SEEK_SET) != 0;
    t->stream = stream_on(t->fd, "rb");
    return (!t->failed && t->stream) ||
           fail(err, "cannot keep the run's cycles in a temporary file; is the disk full?");
}

bool cycle_log_read(cycle_log *t, cycle_log_entry *entry, error *err) {
    return gzread(t->stream, entry, sizeof *entry) == sizeof *entry ||
           fail(err, "cannot read the run's cycles back from their temporary file");
}

void cycle_log_close(cycle_log *t) {
    if (t->stream)
        gzclose(t->stream);
    if (t->fd >= 0)
        close(t->fd);
    *t = (cycle_log){.fd = -1};
}
