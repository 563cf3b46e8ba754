/* What most files include. */
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <math.h>
