/* Another program on the server, which notes the peak at each of its inputs. */
#include "support/recorder.h"

#include <math.h>

#include "audio/rig.h"

enum {
    N_INPUTS = 8,
    N_LISTENED_FRAMES = 14400 /* twice as long as the generator runs ahead */
};

struct Recorder {
    jack_client_t *client;
    jack_port_t *ports[N_INPUTS];
    _Atomic float latest[N_INPUTS];
    _Atomic float highest;
    atomic_uint n_frames;
};

static int process(jack_nframes_t n_frames, void *data)
{
    Recorder *recorder = data;
    for (unsigned c = 0; c < N_INPUTS; c++) {
        const float *samples = jack_port_get_buffer(recorder->ports[c], n_frames);
        float peak = 0;
        for (jack_nframes_t i = 0; i < n_frames; i++)
            peak = fmaxf(peak, fabsf(samples[i]));
        recorder->latest[c] = peak;
        if (peak > recorder->highest)
            recorder->highest = peak;
    }
    recorder->n_frames += n_frames;
    return 0;
}

Recorder *recorder_new(void)
{
    Recorder *recorder = g_new0(Recorder, 1);
    recorder->client = qp_test_open_client("recorder", NULL);
    for (unsigned c = 0; c < N_INPUTS; c++) {
        g_autofree char *name = g_strdup_printf("in_%u", c + 1);
        recorder->ports[c] =
            jack_port_register(recorder->client, name, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    }
    jack_set_process_callback(recorder->client, process, recorder);
    ck_assert(jack_activate(recorder->client) == 0);
    return recorder;
}

void recorder_free(Recorder *recorder)
{
    jack_client_close(recorder->client);
    g_free(recorder);
}

static const char *output_name(unsigned channel)
{
    g_autofree char *name = g_strdup_printf("quasipeak:out_%u", channel + 1);
    return g_intern_string(name);
}

void recorder_connect(Recorder *recorder, unsigned n_channels)
{
    for (unsigned c = 0; c < n_channels; c++)
        rig_wait_until(jack_connect(recorder->client, output_name(c),
                                    jack_port_name(recorder->ports[c])) == 0);
}

unsigned recorder_n_connections(Recorder *recorder)
{
    unsigned n_connections = 0;
    for (unsigned c = 0; c < N_INPUTS; c++) {
        jack_port_t *port;
        rig_wait_until((port = jack_port_by_name(recorder->client, output_name(c))) != NULL);
        const char **peers = jack_port_get_all_connections(recorder->client, port);
        n_connections += peers ? g_strv_length((GStrv)peers) : 0;
        jack_free((void *)peers);
    }
    return n_connections;
}

void recorder_expect(Recorder *recorder, unsigned channel, double peak_dbfs)
{
    double found_dbfs;
    for (int n_tries = 0;
         (found_dbfs = 20 * log10((double)recorder->latest[channel])) != peak_dbfs &&
         !(fabs(found_dbfs - peak_dbfs) < 0.001);
         n_tries++, g_usleep(10000))
        ck_assert_msg(n_tries < 3000, "channel %u: wanted %g dBFS, found %g", channel + 1,
                      peak_dbfs, found_dbfs);
}

void recorder_forget(Recorder *recorder)
{
    recorder->highest = 0;
}

double recorder_take_highest_dbfs(Recorder *recorder)
{
    unsigned end = recorder->n_frames + N_LISTENED_FRAMES;
    rig_wait_until(recorder->n_frames >= end);
    return 20 * log10((double)atomic_exchange(&recorder->highest, 0.0F));
}
