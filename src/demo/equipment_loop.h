/*
 * A thread that runs simulated equipment between a client's inputs and outputs, with a constant
 * latency. If it is ever late, audio is lost and the latency stays. Call it all from one thread.
 */
#pragma once

#include "audio/jack/client.h"
#include "signal/equipment/equipment.h"

/** From an input port to its output port. A whole number of periods, and at least two. */
enum {
    QP_EQUIPMENT_LOOP_FRAMES = 8192
};

typedef struct QpEquipmentLoop QpEquipmentLoop;

/**
 * Borrows the client, which has QP_MAX_EQUIPMENT_CHANNELS ports each way and a server whose rate
 * never changes.
 */
QpEquipmentLoop *qp_equipment_loop_new(QpJack *jack, const QpEquipmentType *type,
                                       double alignment_dbfs);
void qp_equipment_loop_free(QpEquipmentLoop *loop);

/** As qp_equipment_change(). */
void qp_equipment_loop_change(QpEquipmentLoop *loop, const QpEquipmentType *type,
                              double alignment_dbfs);
