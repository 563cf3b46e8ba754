/* The pieces that all of our JSON is made of. It is the same in every locale. */
#pragma once

#include <json-glib/json-glib.h>

/** Silence and no value are both null. `name` is NULL inside an array, here and below. */
void qp_json_number(JsonBuilder *json, const char *name, double value);
void qp_json_count(JsonBuilder *json, const char *name, guint64 count);
void qp_json_flag(JsonBuilder *json, const char *name, gboolean flag);

/** NULL is null. Bytes that are not UTF-8 are replaced. */
void qp_json_text(JsonBuilder *json, const char *name, const char *text);

/** Close these with json_builder_end_object() and json_builder_end_array(). */
void qp_json_begin_object(JsonBuilder *json, const char *name);
void qp_json_begin_array(JsonBuilder *json, const char *name);

/** The member "warnings", from QpWarning bits. */
void qp_json_warnings(JsonBuilder *json, unsigned warnings);

/** The finished document, with no line break at its end. */
char *qp_json_to_text(JsonBuilder *json, gboolean pretty);
