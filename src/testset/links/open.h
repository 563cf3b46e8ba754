/* Opens a link of any kind, with its JACK client. It blocks. */
#pragma once

#include "audio/jack/ports.h"
#include "testset/links/links.h"

typedef struct {
    const char *id;
    const char *name, *hint; /* for gettext */
    gboolean has_ports[2];   /* by QpDirection */
    gboolean measures;
} QpLinkType;

extern const QpLinkType qp_link_types[QP_N_LINK_KINDS];

gboolean qp_link_is_live(QpLinkKind kind);

/** It borrows everything. */
typedef struct {
    QpLinkKind kind;
    QpLinkOptions format;                  /* a rate of 0 is the server's, or else 48000 */
    const char *target;                    /* the command, or the path of the file */
    double limit_s;                        /* for each run of the command */
    const char *capture_path;              /* or NULL; unused by a link that does not measure */
    const char *client_name, *server_name; /* may be NULL */
    const char *const *ports[2];           /* by QpDirection: one for each channel, or NULL */
} QpLinkRequest;

/**
 * Nothing is played yet. A live link sets `jack`, even if it then fails. Close that after freeing
 * the link, so that no connection to an output outlasts the run.
 */
QpLink *qp_link_open(const QpLinkRequest *request, QpJack **jack, GError **error);

/** The command or the recording, in the words of a result set; NULL for another kind. */
char *qp_link_describe_target(const QpLinkRequest *request);
