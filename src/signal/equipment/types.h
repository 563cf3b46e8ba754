/* The table of simulated equipment, each with faults of a known size. */
#pragma once

#include "signal/equipment/stage.h"
#include "signal/types.h"

enum {
    QP_MAX_STAGES = 8,
    QP_MAX_EQUIPMENT_CHANNELS = 6,
};

typedef struct {
    const char *id;      /* as on the command line: "swapped" */
    const char *name;    /* short, for gettext */
    const char *planted; /* a sentence that gives its faults and their figures, for gettext */
    unsigned n_channels;
    const char *signal_id;         /* of the test signal that shows them */
    QpStage stages[QP_MAX_STAGES]; /* in order, up to the first with no kind */
} QpEquipmentType;

extern const QpEquipmentType qp_equipment_types[];
extern const size_t qp_n_equipment_types;

/** Letter case does not matter. The error lists the ids that there are. */
const QpEquipmentType *qp_equipment_type_find(const char *id, GError **error);

const QpSignalType *qp_equipment_signal(const QpEquipmentType *type);
