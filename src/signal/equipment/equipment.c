/* Runs a chain of stages, and changes it for another without a click. */
#include "signal/equipment/equipment.h"

#include "dsp/phase.h"

static const double fade_s = 0.01;

typedef struct {
    const QpEquipmentType *type;
    double alignment_dbfs;
} Choice;

struct QpEquipment {
    unsigned rate_hz;
    Choice running;
    Choice wanted;
    size_t n_fade;
    size_t fader; /* from 0, shut, to n_fade, open */
    unsigned n_stages;
    QpStageRun stages[QP_MAX_STAGES];
};

static void clear_stages(QpEquipment *equipment)
{
    while (equipment->n_stages > 0)
        g_free(equipment->stages[--equipment->n_stages].state);
}

static void install(QpEquipment *equipment)
{
    clear_stages(equipment);
    Choice choice = equipment->running = equipment->wanted;
    for (unsigned s = 0; s < QP_MAX_STAGES && choice.type->stages[s].process; s++)
        equipment->stages[equipment->n_stages++] = (QpStageRun){
            &choice.type->stages[s], equipment->rate_hz, choice.alignment_dbfs, NULL, 0};
}

QpEquipment *qp_equipment_new(const QpEquipmentType *type, double alignment_dbfs, unsigned rate_hz)
{
    QpEquipment *equipment = g_new0(QpEquipment, 1);
    equipment->rate_hz = rate_hz;
    equipment->fader = equipment->n_fade = (size_t)round(fade_s * rate_hz);
    qp_equipment_change(equipment, type, alignment_dbfs);
    install(equipment);
    return equipment;
}

void qp_equipment_free(QpEquipment *equipment)
{
    if (equipment)
        clear_stages(equipment);
    g_free(equipment);
}

void qp_equipment_change(QpEquipment *equipment, const QpEquipmentType *type, double alignment_dbfs)
{
    equipment->wanted = (Choice){type, alignment_dbfs};
}

static gboolean is_leaving(const QpEquipment *equipment)
{
    return equipment->running.type != equipment->wanted.type ||
           equipment->running.alignment_dbfs != equipment->wanted.alignment_dbfs;
}

static QpBlock pick(const QpBlock *block, guint64 channels)
{
    QpBlock picked = {.n_frames = block->n_frames};
    for (unsigned c = 0; c < block->n_channels; c++)
        if (channels >> c & 1)
            picked.channel[picked.n_channels++] = block->channel[c];
    return picked;
}

static void run_stages(QpEquipment *equipment, QpBlock *block)
{
    g_assert(block->n_channels >= equipment->running.type->n_channels);
    for (unsigned s = 0; s < equipment->n_stages; s++) {
        QpStageRun *run = &equipment->stages[s];
        QpBlock own = pick(block, run->stage->channels);
        run->stage->process(run, &own);
        run->frame += block->n_frames;
    }
    QpBlock spare = pick(block, G_MAXUINT64 << equipment->running.type->n_channels);
    qp_stage_cut(NULL, &spare);
}

static void fade(QpEquipment *equipment, QpBlock *block)
{
    gboolean shutting = is_leaving(equipment);
    for (size_t i = 0; i < block->n_frames && (shutting || equipment->fader < equipment->n_fade);
         i++) {
        double gain =
            qp_ramp(shutting ? --equipment->fader : equipment->fader++, equipment->n_fade);
        for (unsigned c = 0; c < block->n_channels; c++)
            block->channel[c][i] *= gain;
    }
}

void qp_equipment_process(QpEquipment *equipment, QpBlock *block)
{
    for (size_t n_done = 0; n_done < block->n_frames;) {
        if (is_leaving(equipment) && equipment->fader == 0)
            install(equipment);
        size_t n_left = block->n_frames - n_done;
        QpBlock part = qp_block_slice(
            block, n_done, is_leaving(equipment) ? MIN(n_left, equipment->fader) : n_left);
        run_stages(equipment, &part);
        fade(equipment, &part);
        n_done += part.n_frames;
    }
}
