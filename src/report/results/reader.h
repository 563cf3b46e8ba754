/* Reads JSON that may be damaged. After the first fault, every call gives a harmless nothing. */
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

/** NULL if there is no such member, or if `object` is not one. */
JsonNode *qp_read_member(JsonNode *object, const char *name);

/** A member that must be an object. */
JsonNode *qp_read_object(QpReader *reader, JsonNode *object, const char *name);

/** A member that must be true or false. */
gboolean qp_read_flag(QpReader *reader, JsonNode *object, const char *name);

/** The length of a member that must be an array; and an element below that length. */
unsigned qp_read_length(QpReader *reader, JsonNode *object, const char *name, unsigned most);
JsonNode *qp_read_element(JsonNode *object, const char *name, unsigned index);

/* These take the node itself, which may be NULL, and its name for the fault. */

/** Null is NAN. */
double qp_read_number(QpReader *reader, JsonNode *node, const char *name);
unsigned qp_read_count(QpReader *reader, JsonNode *node, const char *name, unsigned least,
                       unsigned most);

/** Borrowed. Null and a missing node are NULL. */
const char *qp_read_text(QpReader *reader, JsonNode *node, const char *name);
