/* A recording of a test tone, played at a speed that is known exactly. */
#include "analysis/deck.h"

QpReel *qp_deck_play(QpDeck deck)
{
    unsigned rate_hz = deck.rate_hz ? deck.rate_hz : 8000;
    double step = (deck.carrier_hz > 0 ? deck.carrier_hz : 3150) / rate_hz, cycles = 0;
    size_t n_frames = (size_t)(deck.seconds * rate_hz);
    QpReel *reel = g_malloc(sizeof *reel + n_frames * sizeof(double));
    *reel = (QpReel){rate_hz, n_frames};
    for (size_t i = 0; i < n_frames; i++) {
        double time_s = (double)i / rate_hz;
        double percent = deck.wobble_percent * sin(2 * M_PI * deck.wobble_hz * time_s);
        cycles += step * (1 + (percent + (deck.speed ? deck.speed(time_s) : 0)) / 100);
        cycles -= floor(cycles);
        reel->samples[i] = QP_DECK_AMPLITUDE * sin(2 * M_PI * cycles);
    }
    return reel;
}

void qp_reel_erase(QpReel *reel, double from_s, double to_s)
{
    for (size_t i = (size_t)(from_s * reel->rate_hz); i < (size_t)(to_s * reel->rate_hz); i++)
        reel->samples[i] = 0;
}

void qp_reel_add_noise(QpReel *reel, double rms)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(386);
    for (size_t i = 0; i < reel->n_frames; i++) {
        double size = sqrt(-2 * log(1 - g_rand_double(random)));
        reel->samples[i] += rms * size * cos(2 * M_PI * g_rand_double(random));
    }
}

QpFlutterFigures qp_reel_measure(const QpReel *reel)
{
    g_autoptr(QpFlutterMeasurement) meter = qp_flutter_measurement_new(reel->rate_hz, NULL, NULL);
    qp_flutter_measurement_feed(meter, reel->samples, reel->n_frames);
    return qp_flutter_measurement_finish(meter, 0);
}

QpFlutterFigures qp_deck_measure(QpDeck deck)
{
    g_autofree QpReel *reel = qp_deck_play(deck);
    return qp_reel_measure(reel);
}
