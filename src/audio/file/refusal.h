/* Why libsndfile would not open a file. It keeps one reason for the whole process. */
#pragma once

typedef struct {
    int code;
    char text[256];
} QpRefusal;

/** Every opening is made under this lock. */
void qp_refusal_lock(void);

/** Copies the reason first, unless `refusal` is NULL. */
void qp_refusal_unlock(QpRefusal *refusal);
