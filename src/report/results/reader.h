/* Parses a file of JSON that may be damaged, and keeps the first fault that is found in it. */
#pragma once

#include <json-glib/json-glib.h>

/** Starts zeroed. */
typedef struct {
    char place[96]; /* such as "result 3, channel 2", for the fault */
    char *fault;    /* the caller frees it */
} QpReader;

/** NULL, with a fault, for a file that is unreadable, too large, too deep or not JSON. */
JsonNode *qp_read_document(QpReader *reader, const char *path);

void qp_read_fail(QpReader *reader, const char *format, ...) G_GNUC_PRINTF(2, 3);
