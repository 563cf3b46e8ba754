/* The ring keeps every frame in order, and ThreadSanitizer finds no race in it. */
#include "audio/ring.h"
#include "support/suite.h"

#include <pthread.h>
#include <sched.h>

enum {
    N_FRAMES = 400000,
    CAPACITY = 256,
    MOST = 97,
};

#ifdef __SANITIZE_THREAD__
const char *__tsan_default_options(void);
const char *__tsan_default_options(void)
{
    return "halt_on_error=1";
}
#endif

static void fill(QpBlock *block, size_t first, size_t n_frames)
{
    block->n_frames = n_frames;
    for (size_t i = 0; i < n_frames; i++) {
        block->channel[0][i] = (double)(first + i);
        block->channel[1][i] = -(double)(first + i);
    }
}

static gboolean write_as_floats(QpRing *ring, const QpBlock *block)
{
    float lanes[2][MOST];
    for (size_t i = 0; i < block->n_frames; i++)
        for (int c = 0; c < 2; c++)
            lanes[c][i] = (float)block->channel[c][i];
    return qp_ring_write(ring, (const float *[]){lanes[0], lanes[1]}, block->n_frames);
}

static void read_as_floats(QpRing *ring, QpBlock *block, size_t most)
{
    float lanes[2][MOST];
    block->n_frames = qp_ring_read(ring, (float *[]){lanes[0], lanes[1]}, most);
    for (size_t i = 0; i < block->n_frames; i++)
        for (int c = 0; c < 2; c++)
            block->channel[c][i] = lanes[c][i];
}

static void *write_all(void *ring)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(QpBlock) block = qp_block_new(2);
    for (size_t n_written = 0; n_written < N_FRAMES; n_written += block->n_frames) {
        size_t n_frames = g_rand_int_range(random, 0, MOST + 1);
        fill(block, n_written, MIN(n_frames, N_FRAMES - n_written));
        while (!(g_rand_boolean(random) ? qp_ring_write_block : write_as_floats)(ring, block))
            sched_yield();
    }
    return NULL;
}

START_TEST(keeps_order_between_threads)
{
    g_autoptr(QpRing) ring = qp_ring_new(2, CAPACITY);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(QpBlock) block = qp_block_new(2);
    pthread_t writer;
    ck_assert_int_eq(pthread_create(&writer, NULL, write_all, ring), 0);
    size_t n_wrong = 0;
    for (size_t n_read = 0; n_read < N_FRAMES;) {
        size_t most = g_rand_int_range(random, 1, MOST + 1);
        (g_rand_boolean(random) ? qp_ring_read_block : read_as_floats)(ring, block, most);
        for (size_t i = 0; i < block->n_frames; i++, n_read++)
            n_wrong +=
                block->channel[0][i] != (double)n_read || block->channel[1][i] != -(double)n_read;
        if (block->n_frames == 0)
            sched_yield();
    }
    pthread_join(writer, NULL);
    ck_assert_uint_eq(n_wrong, 0);
    ck_assert_uint_eq(qp_ring_n_filled(ring), 0);
}
END_TEST

START_TEST(writes_all_or_nothing)
{
    g_autoptr(QpRing) ring = qp_ring_new(2, CAPACITY);
    g_autoptr(QpBlock) block = qp_block_new(2);
    fill(block, 0, CAPACITY - 1);
    ck_assert(qp_ring_write_block(ring, block));
    fill(block, CAPACITY - 1, 2);
    ck_assert(!qp_ring_write_block(ring, block));
    ck_assert_uint_eq(qp_ring_n_filled(ring), CAPACITY - 1);
    block->n_frames = 1;
    ck_assert(qp_ring_write_block(ring, block));
    qp_ring_read_block(ring, block, QP_BLOCK_FRAMES);
    ck_assert_uint_eq(block->n_frames, CAPACITY);
    ck_assert_double_eq(block->channel[0][CAPACITY - 1], CAPACITY - 1);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, keeps_order_between_threads);
    tcase_add_test(tests, writes_all_or_nothing);
}
