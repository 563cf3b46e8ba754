/* IEC 61606-3 §6.2.1.1.5 and 6: the highest level before 1 % of distortion or 0.3 dB of
 * compression. */
#include "base/warning.h"
#include "testset/methods/procedures.h"

static const double worst_thdn_db = -40, worst_loss_db = 0.3;
static const double resolution_db = 0.08, highest_tried_dbfs = 12, second_try_db = -20,
                    third_try_dbfs = -8;
/* Most equipment overloads just under full scale, so the search looks there first. */
static const double near_top_db = 1.2;

/* One frequency on one channel. The limit lies between `good` and `bad`. */
typedef struct {
    double good_dbfs, bad_dbfs; /* NAN until one is found */
    double gain_db;             /* at the first good level */
    double good_out_dbfs;
    double trying_dbfs; /* NAN once the search has ended */
    unsigned n_tries;
} Search;

/* A bad first level may be too high for the equipment, or else too near to its noise. */
static void seek_good_level(Search *search, double top_dbfs)
{
    double above_noise_dbfs = fmin(top_dbfs, third_try_dbfs);
    if (search->n_tries == 1)
        search->trying_dbfs += second_try_db;
    else if (search->n_tries == 2 && above_noise_dbfs > search->trying_dbfs - second_try_db)
        *search = (Search){NAN, NAN, NAN, NAN, above_noise_dbfs, search->n_tries};
    else
        search->trying_dbfs = NAN;
}

static void advance(Search *search, const QpToneReading *reading, double top_dbfs)
{
    double level_dbfs = search->trying_dbfs, gain_db = reading->level_dbfs - level_dbfs;
    search->n_tries++;
    if (reading->thdn_db < worst_thdn_db && !(gain_db < search->gain_db - worst_loss_db)) {
        search->gain_db = isnan(search->gain_db) ? gain_db : search->gain_db;
        search->good_dbfs = level_dbfs;
        search->good_out_dbfs = reading->level_dbfs;
    } else {
        search->bad_dbfs = level_dbfs;
    }
    double span_db = search->bad_dbfs - search->good_dbfs;
    if (isnan(search->good_dbfs))
        seek_good_level(search, top_dbfs);
    else if (isnan(search->bad_dbfs))
        search->trying_dbfs = level_dbfs < top_dbfs ? top_dbfs : NAN;
    else if (level_dbfs == top_dbfs && span_db > 2 * near_top_db)
        search->trying_dbfs = top_dbfs - near_top_db;
    else
        search->trying_dbfs = span_db > resolution_db ? search->good_dbfs + span_db / 2 : NAN;
}

/* Tries the next level at each frequency that is not yet done. False when all are, or on failure.
 */
static gboolean search_on(QpSession *session, const GArray *sweep, Search *searches,
                          double top_dbfs)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(QpStep));
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    for (unsigned i = 0; i < sweep->len; i++) {
        double hz = g_array_index(sweep, double, i);
        Search *row = searches + (size_t)i * session->n_channels;
        QpStep step = qp_tone_step(session, hz, -INFINITY, 0.12);
        step.flags = QP_STEP_MAY_CLIP;
        for (unsigned c = 0; c < session->n_channels; c++)
            if (!isnan(row[c].trying_dbfs))
                step.drives[c] = qp_sine_drive(hz, row[c].trying_dbfs);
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
            if (isnan(search->trying_dbfs))
                continue;
            /* Where nothing comes back, the run is being estimated: most searches end at the top.
             */
            QpToneReading reading = {.level_dbfs = search->trying_dbfs, .thdn_db = -INFINITY};
            if (session->reply.capture)
                qp_response_reading(session, i, c, qp_step_at(steps, i)->drives[c].hz[0],
                                    QP_WEIGHTING_NONE, &reading);
            advance(search, &reading, top_dbfs);
        }
    return TRUE;
}

static void note(QpSession *session, unsigned c, double hz, const Search *search)
{
    gboolean is_bound = isnan(search->bad_dbfs);
    double half_db = is_bound ? 0 : (search->bad_dbfs - search->good_dbfs) / 2;
    if (isnan(search->good_dbfs))
        return;
    qp_finding_add_point(qp_session_finding(session, "max-input", c), hz,
                         search->good_dbfs + half_db, is_bound);
    qp_finding_add_point(qp_session_finding(session, "max-output", c), hz, search->good_out_dbfs,
                         is_bound);
}

void qp_test_maximum(QpSession *session)
{
    const QpTestSettings *settings = &session->settings;
    g_autoptr(GArray) sweep = qp_sweep(session, settings->lowest_hz, settings->band_edge_hz, 1);
    size_t n_searches = (size_t)sweep->len * session->n_channels;
    g_autofree Search *searches = g_new(Search, n_searches);
    for (size_t i = 0; i < n_searches; i++)
        searches[i] = (Search){NAN, NAN, NAN, NAN, settings->normal_dbfs, 0};
    while (search_on(session, sweep, searches, fmin(session->highest_dbfs, highest_tried_dbfs)))
        ;
    for (unsigned c = 0; c < session->n_channels; c++) {
        for (size_t i = 0; i < sweep->len; i++)
            note(session, c, g_array_index(sweep, double, i),
                 &searches[i * session->n_channels + c]);
        unsigned n_found = qp_session_finding(session, "max-input", c)->points->len;
        if (n_found == 0)
            qp_session_void(
                session, QP_INVALID,
                _("Channel %u has more than 1 %% of distortion and noise at every level tried."),
                c + 1);
        session->warnings |= n_found < sweep->len ? QP_WARNING_NOISE_LIMITED : 0;
    }
}
