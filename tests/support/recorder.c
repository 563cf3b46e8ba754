/* Another program on the server, which notes the peak at each of its inputs. */
#include "support/recorder.h"

#include <math.h>

#include "audio/rig.h"

enum {
    N_INPUTS = 8,
    N_LISTENED_FRAMES = 14400 /* twice as long as the generator runs ahead */
};

struct Ear {
    jack_client_t *client;
    jack_port_t *ports[N_INPUTS];
    _Atomic float latest[N_INPUTS];
    _Atomic float highest;
    atomic_uint n_frames;
};

static int process(jack_nframes_t n_frames, void *data)
{
    Ear *ear = data;
    for (unsigned c = 0; c < N_INPUTS; c++) {
        const float *samples = jack_port_get_buffer(ear->ports[c], n_frames);
        float peak = 0;
        for (jack_nframes_t i = 0; i < n_frames; i++)
            peak = fmaxf(peak, fabsf(samples[i]));
        ear->latest[c] = peak;
        if (peak > ear->highest)
            ear->highest = peak;
    }
    ear->n_frames += n_frames;
    return 0;
}

Ear *ear_new(void)
{
    Ear *ear = g_new0(Ear, 1);
    ear->client = qp_test_open_client("ear", NULL);
    for (unsigned c = 0; c < N_INPUTS; c++) {
        g_autofree char *name = g_strdup_printf("in_%u", c + 1);
        ear->ports[c] =
            jack_port_register(ear->client, name, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    }
    jack_set_process_callback(ear->client, process, ear);
    ck_assert(jack_activate(ear->client) == 0);
    return ear;
}

void ear_free(Ear *ear)
{
    jack_client_close(ear->client);
    g_free(ear);
}

static const char *output_name(unsigned channel)
{
    g_autofree char *name = g_strdup_printf("quasipeak:out_%u", channel + 1);
    return g_intern_string(name);
}

void ear_connect(Ear *ear, unsigned n_channels)
{
    for (unsigned c = 0; c < n_channels; c++)
        rig_wait_until(jack_connect(ear->client, output_name(c), jack_port_name(ear->ports[c])) ==
                       0);
}

unsigned ear_n_wires(Ear *ear)
{
    unsigned n_wires = 0;
    for (unsigned c = 0; c < N_INPUTS; c++) {
        jack_port_t *port;
        rig_wait_until((port = jack_port_by_name(ear->client, output_name(c))) != NULL);
        const char **peers = jack_port_get_all_connections(ear->client, port);
        n_wires += peers ? g_strv_length((GStrv)peers) : 0;
        jack_free((void *)peers);
    }
    return n_wires;
}

void ear_expect(Ear *ear, unsigned channel, double peak_dbfs)
{
    double heard_dbfs;
    for (int n_tries = 0; (heard_dbfs = 20 * log10((double)ear->latest[channel])) != peak_dbfs &&
                          !(fabs(heard_dbfs - peak_dbfs) < 0.001);
         n_tries++, g_usleep(10000))
        ck_assert_msg(n_tries < 3000, "channel %u: wanted %g dBFS, heard %g", channel + 1,
                      peak_dbfs, heard_dbfs);
}

void ear_forget(Ear *ear)
{
    ear->highest = 0;
}

double ear_take_highest_dbfs(Ear *ear)
{
    unsigned end = ear->n_frames + N_LISTENED_FRAMES;
    rig_wait_until(ear->n_frames >= end);
    return 20 * log10((double)atomic_exchange(&ear->highest, 0.0F));
}
