/* The calibrations of ports, in one file that every window and command shares. */
#include "engine/calibrations.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/atomic_file.h"
#include "base/error.h"
#include "base/read_file.h"

struct QpCalibrations {
    char *path; /* NULL if nothing is saved */
    GArray *ports;
    GError *fault; /* why the file is not in use */
    char *notice;
};

QpCalibrations *qp_calibrations_new_unsaved(void)
{
    QpCalibrations *store = g_new0(QpCalibrations, 1);
    store->ports = qp_calibrated_ports_new();
    return store;
}

/* Not ".ini": the window's settings have that ending, after a client's name, which may be any. */
QpCalibrations *qp_calibrations_open(void)
{
    QpCalibrations *store = qp_calibrations_new_unsaved();
    store->path = g_build_filename(g_get_user_config_dir(), "quasipeak", "calibrations.conf", NULL);
    qp_calibrations_refresh(store);
    return store;
}

void qp_calibrations_free(QpCalibrations *store)
{
    g_free(store->path);
    g_array_unref(store->ports);
    g_clear_error(&store->fault);
    g_free(store->notice);
    g_free(store);
}

static int compare_ports(const void *first, const void *second)
{
    const QpCalibratedPort *a = first, *b = second;
    if (a->direction != b->direction)
        return a->direction == QP_INPUT ? -1 : 1;
    return strverscmp(a->port, b->port);
}

static void read_file(QpCalibrations *store)
{
    g_clear_error(&store->fault);
    g_autofree char *text = qp_read_text_file(store->path, &store->fault);
    GArray *ports = text ? qp_calibration_file_parse(text, &store->fault) : NULL;
    if (g_error_matches(store->fault, G_FILE_ERROR, G_FILE_ERROR_NOENT))
        g_clear_error(&store->fault);
    g_array_unref(store->ports);
    store->ports = ports ? ports : qp_calibrated_ports_new();
    g_array_sort(store->ports, compare_ports);

    g_clear_pointer(&store->notice, g_free);
    g_autofree char *name = g_filename_display_name(store->path);
    if (store->fault)
        store->notice =
            g_strdup_printf(_("No calibration applies, because “%s” cannot be used. %s"), name,
                            store->fault->message);
}

static char *describe(const QpCalibrations *store)
{
    g_autofree char *text = qp_calibration_file_print(store->ports);
    return g_strconcat(text, store->notice, NULL);
}

gboolean qp_calibrations_refresh(QpCalibrations *store)
{
    g_autofree char *before = describe(store);
    if (store->path)
        read_file(store);
    g_autofree char *after = describe(store);
    return !g_str_equal(before, after);
}

const char *qp_calibrations_notice(const QpCalibrations *store)
{
    return store->notice;
}

const GArray *qp_calibrations_list(const QpCalibrations *store)
{
    return store->ports;
}

QpCalibration qp_calibrations_find(const QpCalibrations *store, QpDirection direction,
                                   const char *port, QpCalibration assumed)
{
    int index = port ? qp_calibrated_ports_find(store->ports, direction, port) : -1;
    return index < 0 ? assumed : g_array_index(store->ports, QpCalibratedPort, index).calibration;
}

QpCalibration qp_calibrations_of_peers(const QpCalibrations *store, QpDirection direction,
                                       const char *const *peers, QpCalibration assumed)
{
    QpCalibration found = assumed;
    for (const char *const *peer = peers; peer && *peer; peer++) {
        QpCalibration next = qp_calibrations_find(store, direction, *peer, found);
        if (!found.is_assumed && !qp_calibration_equal(next, found))
            return assumed;
        found = next;
    }
    return found;
}

static gboolean cannot_save(const QpCalibrations *store, const char *cause, GError **error)
{
    g_autofree char *name = g_filename_display_name(store->path);
    return qp_fail(error, QP_ERROR_FILE, _("Cannot save calibrations in “%s”. %s"), name, cause);
}

static gboolean cannot_write(const QpCalibrations *store, int code, GError **error)
{
    g_autofree char *cause =
        g_strdup_printf(_("%s: check its folder's permissions."), g_strerror(code));
    return cannot_save(store, cause, error);
}

/* Waits for the lock. The file itself cannot hold it, because it is replaced. */
static int lock(const QpCalibrations *store)
{
    g_autofree char *folder = g_path_get_dirname(store->path);
    g_autofree char *path = g_strconcat(store->path, ".lock", NULL);
    if (g_mkdir_with_parents(folder, 0700) != 0)
        return -1;
    int fd = g_open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    while (fd >= 0 && flock(fd, LOCK_EX) != 0 && errno == EINTR)
        continue;
    return fd;
}

static gboolean set_aside(QpCalibrations *store, GError **error)
{
    if (store->fault->domain == G_FILE_ERROR ||
        g_error_matches(store->fault, QP_ERROR, QP_ERROR_FILE))
        return cannot_save(store, store->fault->message, error);
    g_autofree char *aside = qp_set_file_aside(store->path);
    if (!aside)
        return cannot_write(store, errno, error);
    g_autofree char *name = g_filename_display_name(aside);
    g_free(store->notice);
    store->notice =
        g_strdup_printf(_("The calibrations' file was damaged, and is kept as “%s”. %s"), name,
                        store->fault->message);
    g_clear_error(&store->fault);
    return TRUE;
}

static void put(GArray *ports, QpDirection direction, const char *port,
                const QpCalibration *calibration)
{
    int index = qp_calibrated_ports_find(ports, direction, port);
    if (index >= 0)
        g_array_remove_index(ports, (unsigned)index);
    if (!calibration)
        return;
    QpCalibratedPort added = {direction, g_strdup(port), *calibration};
    added.calibration.is_assumed = FALSE;
    g_array_append_val(ports, added);
    g_array_sort(ports, compare_ports);
}

static gboolean write_file(QpCalibrations *store, GError **error)
{
    g_autofree char *text = qp_calibration_file_print(store->ports);
    if (strlen(text) > QP_MAX_TEXT_BYTES)
        cannot_save(store, _("The file is full. Forget some ports first."), error);
    else if (qp_replace_file(store->path, text, error))
        return TRUE;
    read_file(store);
    return FALSE;
}

gboolean qp_calibrations_save(QpCalibrations *store, QpDirection direction, const char *port,
                              const QpCalibration *calibration, GError **error)
{
    if (calibration && !qp_calibration_check(*calibration, error))
        return FALSE;
    g_autofree char *name = g_strdup(port); /* it may be the store's own string */
    if (!store->path) {
        put(store->ports, direction, name, calibration);
        return TRUE;
    }
    int fd = lock(store);
    if (fd < 0)
        return cannot_write(store, errno, error);
    read_file(store);
    gboolean saved = !store->fault || set_aside(store, error);
    if (saved) {
        put(store->ports, direction, name, calibration);
        saved = write_file(store, error);
    }
    close(fd);
    return saved;
}
