/* Runs simulated equipment between a client's inputs and outputs. */
#include "demo/equipment_loop.h"

#include <pthread.h>
#include <stdatomic.h>

struct QpEquipmentLoop {
    QpJack *jack;
    pthread_t thread;
    atomic_bool stopping;

    pthread_mutex_t lock; /* guards the equipment */
    QpEquipment *equipment;
};

/*
 * The frames in the two rings and in this thread's hands add up to the latency, and each frame of
 * an underrun adds one more. Never queueing more than the latency sheds exactly that excess.
 */
static size_t n_room(QpJack *jack)
{
    return QP_EQUIPMENT_LOOP_FRAMES - qp_jack_n_queued(jack);
}

static void queue(QpJack *jack, QpBlock *block)
{
    size_t n_most = n_room(jack);
    block->n_frames = MIN(block->n_frames, n_most);
    qp_jack_write(jack, block);
}

/* Drops what has waited too long, and fills the whole latency with silence. */
static void start_afresh(QpJack *jack, QpBlock *block)
{
    g_autoptr(QpBlock) silence = qp_block_new(block->n_channels);
    qp_jack_set_playing(jack, FALSE);
    do
        qp_jack_read(jack, block, QP_BLOCK_FRAMES);
    while (qp_jack_n_unread(jack) > 0);
    qp_jack_set_playing(jack, TRUE);
    while (n_room(jack) > 0) {
        silence->n_frames = QP_BLOCK_FRAMES;
        queue(jack, silence);
    }
}

/* Returns when the playback ring has run dry, or the loop is to end. */
static void pass_audio(QpEquipmentLoop *loop, QpBlock *block)
{
    guint64 n_underruns = qp_jack_status(loop->jack).n_underruns;
    while (!loop->stopping) {
        qp_jack_read(loop->jack, block, QP_BLOCK_FRAMES);
        qp_block_repair(block);
        pthread_mutex_lock(&loop->lock);
        qp_equipment_process(loop->equipment, block);
        pthread_mutex_unlock(&loop->lock);
        QpJackStatus status = qp_jack_status(loop->jack);
        if (status.lost || status.n_underruns != n_underruns)
            return;
        queue(loop->jack, block);
    }
}

static void *run(void *data)
{
    QpEquipmentLoop *loop = data;
    g_autoptr(QpBlock) block = qp_block_new(QP_MAX_EQUIPMENT_CHANNELS);
    qp_jack_start_capture(loop->jack);
    while (!loop->stopping && !qp_jack_status(loop->jack).lost) {
        start_afresh(loop->jack, block);
        pass_audio(loop, block);
    }
    return NULL;
}

QpEquipmentLoop *qp_equipment_loop_new(QpJack *jack, const QpEquipmentType *type,
                                       double alignment_dbfs)
{
    QpEquipmentLoop *loop = g_new0(QpEquipmentLoop, 1);
    loop->jack = jack;
    loop->equipment = qp_equipment_new(type, alignment_dbfs, qp_jack_status(jack).rate_hz);
    pthread_mutex_init(&loop->lock, NULL);
    if (pthread_create(&loop->thread, NULL, run, loop) != 0)
        g_error("Cannot start the demo's thread");
    return loop;
}

void qp_equipment_loop_free(QpEquipmentLoop *loop)
{
    if (!loop)
        return;
    loop->stopping = TRUE;
    pthread_join(loop->thread, NULL);
    pthread_mutex_destroy(&loop->lock);
    qp_equipment_free(loop->equipment);
    g_free(loop);
}

void qp_equipment_loop_change(QpEquipmentLoop *loop, const QpEquipmentType *type,
                              double alignment_dbfs)
{
    pthread_mutex_lock(&loop->lock);
    qp_equipment_change(loop->equipment, type, alignment_dbfs);
    pthread_mutex_unlock(&loop->lock);
}
