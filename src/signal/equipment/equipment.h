/* Simulated equipment at work. What it gives never depends on the size of the blocks. */
#pragma once

#include "signal/equipment/types.h"

typedef struct QpEquipment QpEquipment;

QpEquipment *qp_equipment_new(const QpEquipmentType *type, double alignment_dbfs, unsigned rate_hz);
void qp_equipment_free(QpEquipment *equipment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpEquipment, qp_equipment_free)

/** Fades out in 10 ms, becomes this equipment and fades in. Does nothing if it is so already. */
void qp_equipment_change(QpEquipment *equipment, const QpEquipmentType *type,
                         double alignment_dbfs);

/** Works in place. The block has at least the type's channels; any others are silenced. */
void qp_equipment_process(QpEquipment *equipment, QpBlock *block);
