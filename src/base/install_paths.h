/* Where a program finds its own files, whether it is installed or runs from the build folder. */
#pragma once

/** The folder that should hold the compiled settings schema. The caller frees it. */
char *qp_schema_folder(void);

/** Takes up the user's locale and its translations. Call it first, before any thread starts. */
void qp_set_locale(void);
