/* The options of `test` that choose a link, and the link that they ask for. */
#pragma once

#include "cli/client.h"
#include "demo/demo.h"
#include "testset/links/links.h"

/** All zeros before the options are declared. */
typedef struct {
    QpClient client;
    gboolean wants_demo;
    const char *command, *stimulus, *response, *keep, *bits;
    double limit_s;
    QpLinkOptions format;

    /* Once it is open. */
    QpLink *link;
    char *name; /* in words */
    gboolean sends, receives;
    QpCalibration outputs[QP_MAX_CHANNELS], inputs[QP_MAX_CHANNELS];
    QpDemo *demo;
    GStrv demo_ports[2];
} QpTestLink;

void qp_test_link_declare(QpTestLink *self, QpOptions *options);

/** Nothing is played yet. */
gboolean qp_test_link_open(QpTestLink *self, const QpOptions *options, GCancellable *cancellable,
                           GError **error);

/** The ports in one direction, joined by commas. */
char *qp_test_link_ports(const QpTestLink *self, QpDirection direction);

void qp_test_link_clear(QpTestLink *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpTestLink, qp_test_link_clear)
