/* Temporary files that have no name, and so go when they are closed. */
#pragma once

#include <stdio.h>

/** As tmpfile(), but under TMPDIR, and no child inherits it. NULL, with errno set, on failure. */
FILE *qp_temp_file_open(void);
