/* A line-up's verdict, in plain words, as a table and as JSON. */
#pragma once

#include "analysis/lineup/verdict.h"
#include "report/json.h"
#include "report/table.h"

/** Translated. */
const char *qp_lineup_signal_name(QpLineupSignal signal);

/** A sentence on what must come in before a signal is recognised. */
const char *qp_lineup_needs(void);

/** "1 L", or "3" where channels have no default order. */
char *qp_lineup_channel_name(const QpLineup *lineup, unsigned channel);

/** The leg on a channel, such as "Ls", "the sum" or "nothing". */
const char *qp_lineup_carried_by(const QpLineup *lineup, unsigned channel);

/** A few words: "Lined up", or the gravest fault. */
const char *qp_verdict_headline(const QpLineup *lineup, const QpVerdict *verdict);

/** A sentence for each fault, the gravest first, and then any remarks. */
GStrv qp_verdict_sentences(const QpLineup *lineup, const QpVerdict *verdict);

/** A row for each channel; NULL if there is no signal. */
QpTable *qp_lineup_table(const QpLineup *lineup, const QpVerdict *verdict);

/** Adds the members that `quasipeak-cli lineup` prints to an open object. */
void qp_lineup_add_json(JsonBuilder *json, const QpLineup *lineup, const QpVerdict *verdict);
