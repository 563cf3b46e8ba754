/*
 * GLib abandons its first table of quarks when GTK outgrows it. It is made before any stack can be
 * read, so no suppression fits it. Under AddressSanitizer, this keeps hold of that one block.
 */
#include <stddef.h>

enum {
    N_FIRST_QUARKS = 2048
};

void __sanitizer_malloc_hook(const volatile void *block, size_t size);

void __sanitizer_malloc_hook(const volatile void *block, size_t size)
{
    static const volatile void *volatile first_table;
    if (!first_table && size == N_FIRST_QUARKS * sizeof(char *))
        first_table = block;
}
