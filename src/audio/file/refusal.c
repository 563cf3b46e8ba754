/* Why libsndfile would not open a file. */
#include "audio/file/refusal.h"

#include <glib.h>
#include <sndfile.h>

static GMutex lock;

void qp_sndfile_lock(void)
{
    g_mutex_lock(&lock);
}

void qp_sndfile_unlock(QpSndfileError *refusal)
{
    if (refusal) {
        refusal->code = sf_error(NULL);
        g_strlcpy(refusal->text, sf_strerror(NULL), sizeof refusal->text);
    }
    g_mutex_unlock(&lock);
}
