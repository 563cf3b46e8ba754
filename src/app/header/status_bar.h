/* The bar under the header: what feeds the meters, or why nothing does. */
#pragma once

#include <gtk/gtk.h>

#include "model/analysis_runner.h"

/** Its height never changes, so that a pause in the programme does not move the meters. */
GtkWidget *qp_status_bar_new(QpInstrument *instrument);

/** The bar then speaks of the listener's inputs or file, of the Bench's simulated equipment, or
 * else of all the inputs. */
void qp_status_bar_set_page(GtkWidget *bar, QpAnalysisRunner *runner, gboolean is_bench);
