/* What may stand where a small text file is expected. */
#pragma once

enum {
    QP_N_ODD_FILES = 5
};

/** Makes one kind, from 0, and returns words that its refusal must have. */
const char *qp_make_odd_file(const char *path, int kind);

/** Gives this test an empty configuration folder, and returns Quasipeak's folder in it. */
char *qp_test_config_folder(void);

void qp_assert_file_holds(const char *path, const char *expected);
