/* The application: one process, one JACK client and one window. */
#pragma once

#include "app/launch.h"

/** Returns when the window closes, or on SIGINT or SIGTERM. Fails if there is no display. */
gboolean qp_application_run(const QpLaunch *launch, GError **error);
