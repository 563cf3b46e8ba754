/* The same for the window. */
#include <adwaita.h>
#include <glib/gi18n.h>
#include <math.h>
