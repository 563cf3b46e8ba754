/*
 * Preloaded into the live tests, this keeps JACK from opening its store of metadata, which
 * Quasipeak does not use. All of a user's servers and clients share that one Berkeley DB, and each
 * server deletes it as it ends. Other tests' servers and clients then stall for seconds, or leak.
 */
#include <errno.h>

int db_env_create(void **environment, unsigned flags);

int db_env_create(void **environment, unsigned flags)
{
    return ENOSYS;
}
