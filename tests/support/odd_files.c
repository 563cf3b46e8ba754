/* What may stand where a small text file is expected. */
#include "support/odd_files.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/suite.h"

const char *qp_make_odd_file(const char *path, int kind)
{
    switch (kind) {
    case 0:
        ck_assert(mkfifo(path, 0600) == 0);
        return "a pipe or a device";
    case 1:
        ck_assert(symlink("/dev/zero", path) == 0);
        return "a pipe or a device";
    case 2:
        ck_assert(mkdir(path, 0700) == 0);
        return "a folder";
    case 3:
        ck_assert(g_file_set_contents(path, "", 0, NULL) && truncate(path, 1000001) == 0);
        return "larger than";
    default: /* Permissions would not stop root from reading it, but a link to itself does. */
        ck_assert(symlink(path, path) == 0);
        return g_strerror(ELOOP);
    }
}

char *qp_test_config_folder(void)
{
    char *folder = g_build_filename(g_get_user_config_dir(), "quasipeak", NULL);
    qp_test_remove(folder);
    ck_assert(g_mkdir_with_parents(folder, 0700) == 0);
    return folder;
}

void qp_assert_file_holds(const char *path, const char *expected)
{
    g_autofree char *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    ck_assert_str_eq(text, expected);
}
