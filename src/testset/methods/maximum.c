/* IEC 61606-3 §6.2.1.1.5 and 6: the highest level before 1 % of distortion or 0.3 dB of
 * compression. */
#include "base/warning.h"
#include "testset/methods/procedures.h"

static const double worst_thdn_db = -40, worst_loss_db = 0.3;
/* Over one descent, even a gentle compressor changes its gain by more than this. */
static const double least_compression_db = 2;
static const double resolution_db = 0.08, highest_tried_dbfs = 12, descent_db = -20,
                    third_try_dbfs = -8;
/* Most equipment overloads just under full scale, so the search looks there first. */
static const double near_top_db = 1.2;

/* A compressor may begin anywhere, so the gain is checked lower down, and again while it rises by
 * more than this. The first check is below any gate's threshold, where a tone may fail to return.
 */
static const double linear_db = 0.05, first_check_dbfs = -46, lowest_tried_dbfs = -90;
/* Below this, a coarse quantiser makes a tone rough. */
static const double lowest_validated_dbfs = -50;

/* One frequency on one channel. The limit lies between `good` and `bad`. */
typedef struct {
    double trying_dbfs;         /* NAN once the search has ended */
    double good_dbfs, bad_dbfs; /* NAN until one is found */
    double good_out_dbfs;
    double clean_dbfs;    /* the first good level. Any THD+N below it is noise. */
    double gain_db;       /* where the equipment is linear */
    double last_thdn_db;  /* while no level has been good */
    gboolean is_checking; /* the gain, at lower levels */
} Search;

typedef struct {
    double out_dbfs, doubt_db, thdn_db;
} Response;

static Search begin_search(double level_dbfs)
{
    return (Search){level_dbfs, NAN, NAN, NAN, NAN, NAN, INFINITY, FALSE};
}

static void take_as_good(Search *search, Response response)
{
    search->good_dbfs = search->trying_dbfs;
    search->good_out_dbfs = response.out_dbfs;
}

static void check_lower(Search *search, Response response)
{
    search->gain_db = response.out_dbfs - search->trying_dbfs;
    search->trying_dbfs = fmin(search->trying_dbfs + descent_db, first_check_dbfs);
    search->is_checking = TRUE;
}

/* A bad level may be too high for the equipment, or else too near to its noise. It is that if THD+N
 * grew by half as much as the level fell. */
static void seek_good_level(Search *search, Response response, double normal_dbfs, double top_dbfs)
{
    double level_dbfs = search->trying_dbfs, above_noise_dbfs = fmin(top_dbfs, third_try_dbfs);
    if (response.thdn_db < worst_thdn_db) {
        search->clean_dbfs = level_dbfs;
        take_as_good(search, response);
        check_lower(search, response);
    } else if (level_dbfs > normal_dbfs) {
        search->trying_dbfs = NAN;
    } else if (response.thdn_db < search->last_thdn_db - descent_db / 2 &&
               level_dbfs > fmin(lowest_validated_dbfs, normal_dbfs + descent_db)) {
        search->bad_dbfs = level_dbfs;
        search->last_thdn_db = response.thdn_db;
        search->trying_dbfs += descent_db;
    } else {
        *search = begin_search(above_noise_dbfs > normal_dbfs ? above_noise_dbfs : NAN);
    }
}

static void narrow_down(Search *search, double top_dbfs)
{
    double span_db = search->bad_dbfs - search->good_dbfs;
    if (isnan(search->bad_dbfs))
        search->trying_dbfs = search->good_dbfs < top_dbfs ? top_dbfs : NAN;
    else if (search->trying_dbfs == top_dbfs && span_db > 2 * near_top_db)
        search->trying_dbfs = top_dbfs - near_top_db;
    else
        search->trying_dbfs = span_db > resolution_db ? search->good_dbfs + span_db / 2 : NAN;
}

/* Returns false if the gain rose, and noise or the lowest level hid where it stops rising. */
static gboolean check_gain(Search *search, Response response, double top_dbfs)
{
    double gain_db = response.out_dbfs - search->trying_dbfs;
    gboolean rises = gain_db - response.doubt_db > search->gain_db + linear_db;
    if (rises && search->good_out_dbfs - search->good_dbfs < gain_db - worst_loss_db) {
        search->bad_dbfs = search->good_dbfs;
        take_as_good(search, response);
    }
    if (rises)
        check_lower(search, response);
    if (rises && search->trying_dbfs >= lowest_tried_dbfs)
        return TRUE;
    search->is_checking = FALSE;
    narrow_down(search, top_dbfs);
    return !rises &&
           (search->good_dbfs == search->clean_dbfs || response.doubt_db < least_compression_db);
}

static void advance(QpSession *session, Search *search, Response response, double top_dbfs)
{
    if (isnan(search->good_dbfs)) {
        seek_good_level(search, response, session->settings.normal_dbfs, top_dbfs);
    } else if (search->is_checking) {
        session->warnings |= check_gain(search, response, top_dbfs) ? 0 : QP_WARNING_NOISE_LIMITED;
    } else {
        if ((response.thdn_db < worst_thdn_db || search->trying_dbfs < search->clean_dbfs) &&
            response.out_dbfs - search->trying_dbfs >= search->gain_db - worst_loss_db)
            take_as_good(search, response);
        else
            search->bad_dbfs = search->trying_dbfs;
        narrow_down(search, top_dbfs);
    }
}

/* Where nothing comes back, the run is being estimated: most searches end at the top. */
static Response read_response(QpSession *session, size_t step, unsigned c)
{
    const QpDrive *drive = &session->take->steps[step].drives[c];
    Response response = {qp_db(drive->gain[0]), 0, -INFINITY};
    if (!session->reply.capture)
        return response;
    QpToneReading reading;
    qp_response_reading(session, step, c, drive->hz[0], QP_WEIGHTING_NONE, &reading);
    response.thdn_db = reading.thdn_db;
    response.out_dbfs = qp_response_level(session, step, c, drive->hz[0], &response.doubt_db).db;
    /* Part of an undithered quantiser's error lies at the tone's own frequency. */
    response.doubt_db += qp_db(1 + qp_gain(reading.thdn_db));
    return response;
}

/* Tries the next level at each frequency that is not yet done. False when all are, or on failure.
 */
static gboolean search_on(QpSession *session, const double *sweep_hz, size_t n, Search *searches,
                          double top_dbfs)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(QpStep));
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    for (size_t i = 0; i < n; i++) {
        double hz = sweep_hz[i];
        Search *row = searches + i * session->n_channels;
        QpStep step = qp_tone_step(session, hz, -INFINITY, 0.12);
        step.flags = QP_STEP_MAY_CLIP;
        for (unsigned c = 0; c < session->n_channels; c++)
            if (!isnan(row[c].trying_dbfs)) {
                step.drives[c] = qp_sine_drive(hz, row[c].trying_dbfs);
                step.flags |= row[c].trying_dbfs < lowest_validated_dbfs ? QP_STEP_MAY_BE_ROUGH : 0;
            }
        if (qp_steps_peak(&step, 1, session->n_channels) > 0) {
            g_ptr_array_add(rows, row);
            g_array_append_val(steps, step);
        }
    }
    if (steps->len == 0 || !qp_play_all(session, steps))
        return FALSE;
    for (unsigned i = 0; i < steps->len; i++)
        for (unsigned c = 0; c < session->n_channels; c++) {
            Search *search = (Search *)rows->pdata[i] + c;
            if (!isnan(search->trying_dbfs))
                advance(session, search, read_response(session, i, c), top_dbfs);
        }
    return TRUE;
}

QpMaximum *qp_find_maxima(QpSession *session, const double *hz, size_t n)
{
    size_t n_searches = n * session->n_channels;
    g_autofree Search *searches = g_new(Search, n_searches);
    for (size_t i = 0; i < n_searches; i++)
        searches[i] = begin_search(session->settings.normal_dbfs);
    while (search_on(session, hz, n, searches, fmin(session->highest_dbfs, highest_tried_dbfs)))
        ;
    QpMaximum *maxima = g_new(QpMaximum, n_searches);
    for (size_t i = 0; i < n_searches; i++) {
        const Search *search = &searches[i];
        gboolean is_bound = isnan(search->bad_dbfs);
        maxima[i] =
            (QpMaximum){is_bound ? search->good_dbfs : (search->good_dbfs + search->bad_dbfs) / 2,
                        search->good_out_dbfs, is_bound};
    }
    for (unsigned c = 0; c < session->n_channels; c++) {
        size_t n_found = 0;
        for (size_t i = 0; i < n; i++)
            n_found += !isnan(maxima[i * session->n_channels + c].in_dbfs);
        if (n_found == 0)
            qp_session_void_channel(
                session, c, QP_INVALID,
                _("Channel %u has more than 1 %% of distortion and noise at every level tried."),
                c + 1);
    }
    return maxima;
}

void qp_test_maximum(QpSession *session)
{
    const QpTestSettings *settings = &session->settings;
    g_autoptr(GArray) sweep = qp_sweep(session, settings->lowest_hz, settings->band_edge_hz, 1);
    const double *hz = &g_array_index(sweep, double, 0);
    g_autofree QpMaximum *maxima = qp_find_maxima(session, hz, sweep->len);
    for (size_t i = 0; i < sweep->len; i++)
        for (unsigned c = 0; c < session->n_channels; c++) {
            QpMaximum found = maxima[i * session->n_channels + c];
            qp_finding_add_point(qp_session_finding(session, "max-input", c), hz[i], found.in_dbfs,
                                 found.is_bound);
            qp_finding_add_point(qp_session_finding(session, "max-output", c), hz[i],
                                 found.out_dbfs, found.is_bound);
        }
}
