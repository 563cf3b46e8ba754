/*
 * A thread that runs simulated equipment between a client's inputs and outputs, with a constant
 * latency. If it is ever late, audio is lost and the latency stays. Call it all from one thread.
 */
#pragma once

#include "audio/jack/client.h"
#include "signal/equipment/types.h"

/** From an input port to its output port. A whole number of periods, and at least two. */
enum {
    QP_DEMO_LOOP_FRAMES = 8192
};

typedef struct QpDemoLoop QpDemoLoop;

/**
 * Borrows the client, which has QP_MAX_EQUIPMENT_CHANNELS ports each way and a server whose rate
 * never changes.
 */
QpDemoLoop *qp_demo_loop_new(QpJack *jack, const QpEquipmentType *type, double alignment_dbfs);
void qp_demo_loop_free(QpDemoLoop *loop);

/** As qp_equipment_change(). */
void qp_demo_loop_change(QpDemoLoop *loop, const QpEquipmentType *type, double alignment_dbfs);
