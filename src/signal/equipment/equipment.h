/* Simulated equipment with faults of a known size. Its output never depends on the block size. */
#pragma once

#include "signal/equipment/stage.h"
#include "signal/types.h"

enum {
    QP_MAX_STAGES = 14
};

typedef enum {
    QP_EQUIPMENT_LINE,   /* a circuit to line up */
    QP_EQUIPMENT_DEVICE, /* with distortion, noise or flutter to measure */
} QpEquipmentGroup;

typedef struct {
    const char *id;      /* as on the command line: "swapped" */
    const char *name;    /* short, for gettext */
    const char *planted; /* a sentence that gives its faults and their figures, for gettext */
    QpEquipmentGroup group;
    unsigned n_channels;
    const char *signal_id;         /* of the test signal that shows them */
    QpStage stages[QP_MAX_STAGES]; /* in order, up to the first that is empty */
} QpEquipmentType;

extern const QpEquipmentType qp_equipment_types[];
extern const size_t qp_n_equipment_types;

/** Letter case does not matter. The error lists the ids that there are. */
const QpEquipmentType *qp_equipment_type_find(const char *id, GError **error);

const QpSignalType *qp_equipment_signal(const QpEquipmentType *type);

/** That signal's defaults, but that a flutter tone is steady. */
QpSignalSettings qp_equipment_signal_settings(const QpEquipmentType *type, double alignment_dbfs);

typedef struct QpEquipment QpEquipment;

QpEquipment *qp_equipment_new(const QpEquipmentType *type, double alignment_dbfs, unsigned rate_hz);
void qp_equipment_free(QpEquipment *equipment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpEquipment, qp_equipment_free)

/** Fades out in 10 ms, becomes this equipment and fades in. Does nothing if it is so already. */
void qp_equipment_change(QpEquipment *equipment, const QpEquipmentType *type,
                         double alignment_dbfs);

/** Works in place. The block has at least the type's channels; any others are silenced. */
void qp_equipment_process(QpEquipment *equipment, QpBlock *block);
