/* The header's buttons for the pages, which take only the room that its other buttons leave. */
#pragma once

#include "app/pages.h"

/** For a header bar's title. It shows icons and names, or names, or icons, and drives "app.page".
 */
GtkWidget *qp_page_switcher_new(const QpPage *pages, size_t n_pages);
