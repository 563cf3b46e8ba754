/* What the Analyser page has heard, in words and figures. */
#pragma once

#include "model/analyses/spectrum.h"
#include "report/table.h"

/** Why some or all figures are missing; "" if none is. */
char *qp_analyser_message(const QpAnalyserResult *result);

/** The warnings, each with its channel unless it is about them all; "" for none. */
char *qp_analyser_doubts(const QpAnalyserResult *result);

/** The command line's table, with levels in dBu too, and the harmonics last. It may be empty. */
QpTable *qp_analyser_figures(const QpAnalyserResult *result);
