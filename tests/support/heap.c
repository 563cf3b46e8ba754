/* Counts a thread's calls of the allocator. Only a test that lists this file has it. */
#include "support/heap.h"

#include <stdlib.h>

_Thread_local gboolean qp_counts_heap_calls;
atomic_uint qp_n_heap_calls;

static void note_heap_call(void)
{
    if (qp_counts_heap_calls)
        qp_n_heap_calls++;
}

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
/* A sanitiser owns the allocator, and calls these. */
void __sanitizer_malloc_hook(const volatile void *memory, size_t size);
void __sanitizer_free_hook(const volatile void *memory);

void __sanitizer_malloc_hook(const volatile void *memory, size_t size)
{
    note_heap_call();
}

void __sanitizer_free_hook(const volatile void *memory)
{
    note_heap_call();
}
#else
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t nmemb, size_t size);
void *__libc_realloc(void *ptr, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *ptr);

void *malloc(size_t size)
{
    note_heap_call();
    return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    note_heap_call();
    return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    note_heap_call();
    return __libc_realloc(ptr, size);
}

int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    note_heap_call();
    *memptr = __libc_memalign(alignment, size);
    return *memptr == NULL;
}

void free(void *ptr)
{
    if (ptr) /* qsort() frees nothing in this way, inside the C library's cpow() */
        note_heap_call();
    __libc_free(ptr);
}
#endif
