/* A lock that lasts to the end of its block. */
#pragma once

#include <glib.h>

#define QP_LOCK(mutex) G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(mutex)
