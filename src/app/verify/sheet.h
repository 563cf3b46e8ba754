/* A finished verification, laid out for the window. */
#pragma once

#include <gtk/gtk.h>

#include "verify/verification.h"

/** It keeps no pointer to the verification. */
GtkWidget *qp_verify_sheet_new(const QpVerification *verification);
