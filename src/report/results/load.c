/* Reads a result set back from its file. After the first fault, all that is read is harmless. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "base/warning.h"
#include "report/results/file.h"
#include "report/results/reader.h"
#include "testset/result_set.h"

enum {
    MOST_RESULTS = 4096,
    MOST_DETAILS = 64
};

/* NULL if there is no such member, or if `object` is not one. */
static JsonNode *member_of(JsonNode *object, const char *name)
{
    if (!object || !JSON_NODE_HOLDS_OBJECT(object))
        return NULL;
    return json_object_get_member(json_node_get_object(object), name);
}

static gboolean holds(JsonNode *node, GType type)
{
    return node && json_node_get_value_type(node) == type;
}

static gboolean expect(QpReader *reader, JsonNode *node, const char *name, GType type,
                       const char *kind)
{
    if (!node)
        qp_read_fail(reader, _("“%.40s” is missing"), name);
    else if (!holds(node, type))
        qp_read_fail(reader, _("“%.40s” should be %s"), name, kind);
    return node && !reader->fault;
}

static JsonNode *object_in(QpReader *reader, JsonNode *object, const char *name)
{
    JsonNode *node = member_of(object, name);
    return expect(reader, node, name, JSON_TYPE_OBJECT, _("an object")) ? node : NULL;
}

static unsigned length_in(QpReader *reader, JsonNode *object, const char *name, unsigned most)
{
    JsonNode *node = member_of(object, name);
    if (!expect(reader, node, name, JSON_TYPE_ARRAY, _("an array")))
        return 0;
    unsigned length = json_array_get_length(json_node_get_array(node));
    if (length > most)
        qp_read_fail(reader, _("“%s” has more than %u entries"), name, most);
    return length > most ? 0 : length;
}

static JsonNode *element_of(JsonNode *object, const char *name, unsigned index)
{
    return json_array_get_element(json_node_get_array(member_of(object, name)), index);
}

/* Null is NAN. */
static double as_number(QpReader *reader, JsonNode *node, const char *name)
{
    if (node && JSON_NODE_HOLDS_NULL(node))
        return NAN;
    if (!holds(node, G_TYPE_INT64) && !expect(reader, node, name, G_TYPE_DOUBLE, _("a number")))
        return NAN;
    double number = json_node_get_double(node);
    if (!isfinite(number))
        qp_read_fail(reader, _("“%.40s” is too large"), name);
    return number;
}

static unsigned as_count(QpReader *reader, JsonNode *node, const char *name, unsigned least,
                         unsigned most)
{
    double number = as_number(reader, node, name);
    if (number >= least && number <= most && number == floor(number))
        return (unsigned)number;
    qp_read_fail(reader, _("“%s” should be a whole number from %u to %u"), name, least, most);
    return least;
}

static gboolean flag_in(QpReader *reader, JsonNode *object, const char *name)
{
    JsonNode *node = member_of(object, name);
    return expect(reader, node, name, G_TYPE_BOOLEAN, _("true or false")) &&
           json_node_get_boolean(node);
}

/* Borrowed. Null and a missing node are NULL. */
static const char *as_text(QpReader *reader, JsonNode *node, const char *name)
{
    if (!node || JSON_NODE_HOLDS_NULL(node) ||
        !expect(reader, node, name, G_TYPE_STRING, _("text")))
        return NULL;
    if (!g_utf8_validate(json_node_get_string(node), -1, NULL))
        qp_read_fail(reader, _("“%s” is not UTF-8 text"), name);
    return reader->fault ? NULL : json_node_get_string(node);
}

static const char *text_in(QpReader *reader, JsonNode *object, const char *name)
{
    return as_text(reader, member_of(object, name), name);
}

static const char *word_in(QpReader *reader, JsonNode *object, const char *name)
{
    const char *text = text_in(reader, object, name);
    if (!text)
        qp_read_fail(reader, _("“%s” is missing"), name);
    return text ? text : "";
}

static unsigned count_in(QpReader *reader, JsonNode *object, const char *name, unsigned least,
                         unsigned most)
{
    return as_count(reader, member_of(object, name), name, least, most);
}

static double figure_in(QpReader *reader, JsonNode *object, const char *name)
{
    double value = as_number(reader, member_of(object, name), name);
    g_autofree char *key = g_strconcat(name, "_is", NULL);
    const char *note = text_in(reader, object, key);
    if (!note)
        return value;
    if (!isnan(value) || (!g_str_equal(note, "-inf") && !g_str_equal(note, "+inf")))
        qp_read_fail(reader, _("“%.40s” should be “-inf” or “+inf”, beside a null"), key);
    return *note == '-' ? -INFINITY : INFINITY;
}

static QpPoint pair_in(QpReader *reader, JsonNode *object, const char *name, unsigned index)
{
    JsonNode *node = element_of(object, name, index);
    JsonArray *pair = JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
    if (!pair || json_array_get_length(pair) != 2) {
        qp_read_fail(reader, _("“%s” should hold pairs of numbers"), name);
        return (QpPoint){NAN, NAN, FALSE};
    }
    return (QpPoint){as_number(reader, json_array_get_element(pair, 0), name),
                     as_number(reader, json_array_get_element(pair, 1), name), FALSE};
}

/* Gives the listed points this infinity, or with 0 for that, makes them bounds. */
static void read_places(QpReader *reader, JsonNode *object, const char *curve, const char *suffix,
                        GArray *points, double infinity)
{
    g_autofree char *name = g_strconcat(curve, suffix, NULL);
    if (!member_of(object, name))
        return;
    for (unsigned i = 0, n = length_in(reader, object, name, points->len); i < n; i++) {
        unsigned at = as_count(reader, element_of(object, name, i), name, 0, points->len - 1);
        QpPoint *point = &g_array_index(points, QpPoint, at);
        if (!isinf(infinity))
            point->is_bound = TRUE;
        else if (isnan(point->y))
            point->y = infinity;
        else
            qp_read_fail(reader, _("“%s” lists a point that has a value"), name);
    }
}

static void read_curve(QpReader *reader, JsonNode *object, const char *name, GArray *points)
{
    for (unsigned i = 0, n = length_in(reader, object, name, G_MAXUINT); i < n; i++) {
        QpPoint point = pair_in(reader, object, name, i);
        g_array_append_val(points, point);
    }
    read_places(reader, object, name, "_bound", points, 0);
    read_places(reader, object, name, "_minus_inf", points, -INFINITY);
    read_places(reader, object, name, "_plus_inf", points, INFINITY);
}

static unsigned read_warnings(QpReader *reader, JsonNode *object)
{
    unsigned warnings = 0;
    for (unsigned i = 0, n = length_in(reader, object, "warnings", QP_N_WARNINGS); i < n; i++) {
        const char *word = as_text(reader, element_of(object, "warnings", i), "warnings");
        unsigned bit = 0;
        while (bit < QP_N_WARNINGS && g_strcmp0(word, qp_warning_word(1 << bit)) != 0)
            bit++;
        if (bit == QP_N_WARNINGS)
            qp_read_fail(reader, _("the warning “%.40s” is unknown"), word ? word : "null");
        warnings |= 1 << bit;
    }
    return warnings;
}

static void read_details(QpReader *reader, JsonNode *details, QpFinding *finding)
{
    g_autoptr(GList) keys = details ? json_object_get_members(json_node_get_object(details)) : NULL;
    for (const GList *key = keys; key && !reader->fault; key = key->next) {
        if (finding->details->len == MOST_DETAILS)
            qp_read_fail(reader, _("“%s” has more than %u entries"), "details", MOST_DETAILS);
        else if (!g_utf8_validate(key->data, -1, NULL))
            qp_read_fail(reader, _("“%s” is not UTF-8 text"), "details");
        else if (!g_str_has_suffix(key->data, "_is"))
            qp_finding_add_detail(finding, key->data, figure_in(reader, details, key->data));
    }
}

static void read_finding(QpReader *reader, JsonNode *object, QpFinding *finding)
{
    finding->value = figure_in(reader, object, "value");
    finding->is_bound = flag_in(reader, object, "is_bound");
    finding->warnings = read_warnings(reader, object);
    read_details(reader, object_in(reader, object, "details"), finding);
    read_curve(reader, object, "points", finding->points);
    if (member_of(object, "second_points"))
        read_curve(reader, object, "second_points", finding->other_points);
    if (member_of(object, "floor"))
        finding->floor = figure_in(reader, object, "floor");
    if (member_of(object, "floor_points"))
        read_curve(reader, object, "floor_points", finding->floor_points);
}

static double choice_in(QpReader *reader, JsonNode *object, const QpTestSetting *setting)
{
    const char *word = text_in(reader, object, setting->key);
    double place = word ? qp_test_setting_parse_word(setting, word) : 0;
    if (isnan(place))
        qp_read_fail(reader, _("“%s” cannot be “%.40s”"), setting->key, word);
    return fmax(place, 0);
}

/* A setting that the file does not name was added to the program later. */
static QpTestSettings read_settings(QpReader *reader, JsonNode *object)
{
    QpTestSettings settings = qp_test_settings_default();
    for (const QpTestSetting *s = qp_test_settings; s < qp_test_settings + qp_n_test_settings; s++)
        if (member_of(object, s->key))
            *qp_test_setting_at(&settings, s) =
                s->words ? choice_in(reader, object, s) : figure_in(reader, object, s->key);
    return settings;
}

static void read_mask(QpReader *reader, JsonNode *object, const char *name, QpMask *mask)
{
    mask->n_points = length_in(reader, object, name, QP_MAX_MASK_POINTS);
    for (unsigned i = 0; i < mask->n_points; i++) {
        QpPoint point = pair_in(reader, object, name, i);
        if (isnan(point.x) || isnan(point.y) || (i > 0 && point.x < mask->x[i - 1]))
            qp_read_fail(reader, _("“%s” should hold numbers, with x rising"), name);
        mask->x[i] = point.x;
        mask->y[i] = point.y;
    }
}

static void read_limits(QpReader *reader, JsonNode *object, QpLimits *limits)
{
    limits->low = figure_in(reader, object, "low");
    limits->high = figure_in(reader, object, "high");
    read_mask(reader, object, "low_mask", &limits->low_mask);
    read_mask(reader, object, "high_mask", &limits->high_mask);
}

static void read_status(QpReader *reader, JsonNode *object, QpResult *result, gboolean is_partial)
{
    const char *word = word_in(reader, object, "status");
    while (result->status < QP_SKIPPED && !g_str_equal(word, qp_status_word(result->status)))
        result->status++;
    if (!g_str_equal(word, qp_status_word(result->status)))
        qp_read_fail(reader, _("the status “%.40s” is unknown"), word);
    gboolean is_void = result->status == QP_INVALID || result->status == QP_SKIPPED;
    result->reason = g_strdup((is_void ? word_in : text_in)(reader, object, "reason"));
    if (is_partial ? result->status != QP_INVALID : is_void != (result->n_channels == 0))
        qp_read_fail(reader, _("the status “%s” does not go with %u channels"), word,
                     result->n_channels);
}

static GStrv read_repeats(QpReader *reader, JsonNode *object)
{
    unsigned n = member_of(object, "repeats") ? length_in(reader, object, "repeats", G_MAXUINT) : 0;
    GStrv repeats = n > 0 ? g_new0(char *, n + 1) : NULL;
    for (unsigned i = 0; i < n; i++) {
        JsonNode *node = element_of(object, "repeats", i);
        if (!expect(reader, node, "repeats", G_TYPE_STRING, _("text")))
            break;
        repeats[i] = g_strdup(as_text(reader, node, "repeats"));
    }
    return repeats;
}

static const QpMethod *read_method(QpReader *reader, JsonNode *object)
{
    const char *id = word_in(reader, object, "method");
    const QpMethod *method = qp_method_find(id);
    if (!method)
        qp_read_fail(reader, _("the method “%.40s” is unknown to this version"), id);
    else if (!g_str_equal(word_in(reader, object, "unit"), method->unit))
        qp_read_fail(reader, _("the unit should be “%s”"), method->unit);
    return method;
}

static void read_result(QpReader *reader, JsonNode *object, QpResultSet *result_set)
{
    unsigned number = result_set->results->len + 1;
    g_snprintf(reader->place, sizeof reader->place, _("result %u"), number);
    const QpMethod *method = read_method(reader, object);
    if (!method)
        return;
    QpTestSettings settings = read_settings(reader, object_in(reader, object, "settings"));
    gboolean is_partial = member_of(object, "partial") != NULL;
    const char *findings = is_partial ? "partial" : "channels";
    QpResult *result = qp_result_new(method, &settings,
                                     length_in(reader, object, findings, result_set->n_channels));
    g_ptr_array_add(result_set->results, result);
    read_status(reader, object, result, is_partial);
    result->repeats = read_repeats(reader, object);
    if (result->n_channels > 0 && result->n_channels < result_set->n_channels)
        qp_read_fail(reader, _("“%s” should have an entry for each channel"), findings);
    result->other_key = g_intern_string(text_in(reader, object, "second_curve"));
    result->reply_rate_hz = figure_in(reader, object, "reply_rate_hz");
    result->clock_ppm = figure_in(reader, object, "clock_ppm");
    read_limits(reader, object_in(reader, object, "limits"), &result->limits);
    for (unsigned c = 0; c < result->n_channels; c++) {
        g_snprintf(reader->place, sizeof reader->place, _("result %u, channel %u"), number, c + 1);
        JsonNode *finding = element_of(object, findings, c);
        if (!is_partial || !JSON_NODE_HOLDS_NULL(finding))
            read_finding(reader, finding, &result->channels[c]);
    }
}

static void read_ports(QpReader *reader, JsonNode *object, const char *name, QpCalibration *ports,
                       unsigned n)
{
    if (length_in(reader, object, name, n) != n)
        qp_read_fail(reader, _("“%s” should have an entry for each channel"), name);
    for (unsigned c = 0; c < n && !reader->fault; c++) {
        JsonNode *port = element_of(object, name, c);
        ports[c].full_scale_dbu = figure_in(reader, port, "full_scale_dbu");
        ports[c].relative_dbr = figure_in(reader, port, "relative_dbr");
        ports[c].is_assumed = flag_in(reader, port, "assumed");
    }
}

static void read_conditions(QpReader *reader, JsonNode *object, QpResultSet *result_set)
{
    for (size_t i = 0; i < qp_n_result_set_texts; i++) {
        char **text = G_STRUCT_MEMBER_P(result_set, qp_result_set_texts[i].offset);
        g_free(*text);
        *text = g_strdup(text_in(reader, object, qp_result_set_texts[i].key));
    }
    result_set->rate_hz = count_in(reader, object, "rate", QP_MIN_RATE_HZ, QP_MAX_RATE_HZ);
    result_set->bits = count_in(reader, object, "bits", 0, 32);
    result_set->n_channels = count_in(reader, object, "channels", 1, QP_MAX_CHANNELS);
    JsonNode *calibration = member_of(object, "calibration");
    result_set->has_calibrations = calibration != NULL;
    if (calibration) {
        read_ports(reader, calibration, "outputs", result_set->outputs, result_set->n_channels);
        read_ports(reader, calibration, "inputs", result_set->inputs, result_set->n_channels);
    }
}

static void read_result_set(QpReader *reader, JsonNode *root, QpResultSet *result_set)
{
    if (g_strcmp0(text_in(reader, root, "format"), QP_RESULTS_FORMAT) != 0)
        qp_read_fail(reader, _("it is not a results file of Quasipeak's"));
    unsigned version = count_in(reader, root, "version", 1, G_MAXINT);
    if (version > QP_RESULTS_VERSION)
        qp_read_fail(reader, _("its format is version %u, which needs a newer Quasipeak"), version);
    result_set->is_incomplete = flag_in(reader, root, "is_incomplete");
    read_conditions(reader, object_in(reader, root, "conditions"), result_set);
    unsigned n = length_in(reader, root, "results", MOST_RESULTS);
    for (unsigned i = 0; i < n && !reader->fault; i++)
        read_result(reader, element_of(root, "results", i), result_set);
}

QpResultSet *qp_result_set_load(const char *path, GError **error)
{
    QpReader reader = {0};
    g_autoptr(JsonNode) root = qp_read_document(&reader, path);
    g_autoptr(QpResultSet) result_set = qp_result_set_new(0, 0, 0);
    read_result_set(&reader, root, result_set);
    if (!reader.fault)
        return g_steal_pointer(&result_set);
    g_autofree char *name = g_filename_display_name(path);
    qp_fail(error, QP_ERROR_FILE, _("Cannot read the results in “%s”: %s."), name, reader.fault);
    g_free(reader.fault);
    return NULL;
}
