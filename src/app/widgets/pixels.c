/* A drawing kept as pixels, since the software renderer would trace its paths in every frame. */
#include "app/widgets/pixels.h"

#include "app/widgets/magnifier.h"

/* Not a texture: the software renderer converts the whole of one afresh in every frame. */
GskRenderNode *qp_pixels_new(GtkWidget *widget, graphene_rect_t bounds,
                             void (*draw)(cairo_t *cr, gpointer data), gpointer data)
{
    int scale = qp_pixel_scale(widget);
    graphene_rect_round_extents(&bounds, &bounds);
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, (int)bounds.size.width * scale, (int)bounds.size.height * scale);
    cairo_surface_set_device_scale(image, scale, scale);
    cairo_t *cr = cairo_create(image);
    cairo_translate(cr, -bounds.origin.x, -bounds.origin.y);
    draw(cr, data);
    cairo_destroy(cr);

    GskRenderNode *node = gsk_cairo_node_new(&bounds);
    cr = gsk_cairo_node_get_draw_context(node);
    cairo_set_source_surface(cr, image, bounds.origin.x, bounds.origin.y);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    return node;
}
