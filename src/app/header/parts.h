/* The window's header, and the bar under it. The instrument must outlast each part. */
#pragma once

#include <adwaita.h>

#include "app/pages.h"
#include "model/analysis_runner.h"

/** The account of the server, which opens the connections panel. Its child is a GtkMenuButton. */
AdwBin *qp_server_button_new(QpInstrument *instrument);

/** Chooses the alignment. Its child is a GtkMenuButton too. */
AdwBin *qp_alignment_button_new(QpInstrument *instrument);

/** For the title: buttons that drive "app.page", in the room that is left. They show icons and
 * names, or names, or icons. */
GtkWidget *qp_page_switcher_new(const QpPage *pages, size_t n_pages);

/** What feeds the meters, or why nothing does. Its height never changes, so that a pause in the
 * programme does not move the meters. */
GtkWidget *qp_status_bar_new(QpInstrument *instrument);

/** The bar then speaks of the runner's inputs or file, of the Bench's simulated equipment, or
 * else of all the inputs. */
void qp_status_bar_set_page(GtkWidget *bar, QpAnalysisRunner *runner, gboolean is_bench);

/** Chooses what feeds the inputs in the demo. Adds the actions "demo-through" and "demo-send". */
GtkWidget *qp_demo_chooser_new(QpInstrument *instrument);
