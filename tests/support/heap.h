/* Counts a thread's calls of the allocator. */
#pragma once

#include <glib.h>
#include <stdatomic.h>

/** While a thread has the first set, each of its calls to allocate or free adds to the second. */
extern _Thread_local gboolean qp_counts_heap_calls;
extern atomic_uint qp_n_heap_calls;
