/* Temporary files that have no name. */
#include "base/temp_file.h"

#include <fcntl.h>
#include <glib.h>
#include <unistd.h>

FILE *qp_temp_file_open(void)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "quasipeak-XXXXXX", NULL);
    int fd = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, 0600);
    if (fd < 0)
        return NULL;
    unlink(path);
    FILE *file = fdopen(fd, "w+");
    if (!file)
        close(fd);
    return file;
}
