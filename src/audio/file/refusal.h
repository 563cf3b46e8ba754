/* Why libsndfile would not open a file. It keeps one reason for the whole process. */
#pragma once

typedef struct {
    int code;
    char text[256];
} QpSndfileError;

/** Every opening is made under this lock. */
void qp_sndfile_lock(void);

/** Copies the reason first, unless `refusal` is NULL. */
void qp_sndfile_unlock(QpSndfileError *refusal);
