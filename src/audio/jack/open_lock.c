/* A lock between processes that one who is stuck cannot keep from the others. */
#include "audio/jack/open_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <sys/file.h>
#include <unistd.h>

enum {
    POLL_US = 5000,
    N_POLLS = 800,
};

int qp_lock_file(const char *path)
{
    int lock = open(path, O_RDONLY | O_CLOEXEC);
    for (int n_left = N_POLLS;
         lock >= 0 && n_left > 0 && flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
         n_left--)
        g_usleep(POLL_US);
    return lock;
}

void qp_unlock_file(int lock)
{
    if (lock >= 0)
        close(lock);
}
