#include "command/figures/actions.h"

#include "command/figures/overlay.h"

#include <math.h>

/* In points. */
enum { ARROW_LENGTH = 13, LONE_ARROW_LENGTH = 36, ARROW_SPACING = 7 };

typedef struct {
  point from, to, direction;
} piece;

typedef struct {
  int count;
  const piece *pieces;
  legend_entry style;
} action;

static bool action_of(arena *memory, const talik_result *result, int index, action *found) {
  const char *path = text_format(memory, "/model/actions/%d/pieces", index);
  const talik_array *array = talik_result_array(result, path);
  found->count = array ? (int)array->shape[0] : 0;
  found->pieces = (const piece *)result_reals(result, path, found->count, 6);
  if (!found->pieces || found->count == 0)
    return false;
  const bool is_arrow = found->pieces->direction.x != 0 || found->pieces->direction.y != 0;
  /* The first colour is too like the water's. */
  found->style = (legend_entry){
      result_document_at(result, text_format(memory, "/model/actions/%d/label", index)),
      {.tint = line_colour(1 + index % 5), .width = is_arrow ? 0.8 : 1.8},
      .is_arrow = is_arrow};
  return true;
}

/* Actions with one label share a colour. */
static bool styled_action(arena *memory, const talik_result *result, int index, action *found) {
  if (!action_of(memory, result, index, found))
    return false;
  action earlier;
  for (int i = index - 1; i >= 0; i--)
    if (action_of(memory, result, i, &earlier) &&
        text_equal(earlier.style.label, found->style.label))
      found->style = earlier.style;
  return true;
}

talik_status explain_actions(arena *memory, const talik_result *result, legend *key) {
  action one;
  for (int i = 0; styled_action(memory, result, i, &one); i++)
    TRY(legend_add(memory, key, one.style));
  return TALIK_OK;
}

void include_actions(arena *memory, const talik_result *result, extent *window) {
  const double length = extent_size(*window) * ARROW_LENGTH / PAGE_WIDTH;
  action one;
  for (int i = 0; action_of(memory, result, i, &one); i++)
    for (const piece *at = one.pieces; at < one.pieces + one.count; at++)
      extent_include(window, (point){at->from.x - length * at->direction.x,
                                     at->from.y - length * at->direction.y});
}

/* An arrow that would start in the ground starts on its surface instead. */
static void draw_arrow(canvas *page, point at, const piece *on, double length, stroke style) {
  const point along = {on->to.x - on->from.x, on->to.y - on->from.y};
  const point step = {length * on->direction.x, -length * on->direction.y};
  if (along.x * on->direction.y - along.y * on->direction.x < 0)
    canvas_arrow(page, at, (point){at.x + step.x, at.y + step.y}, style);
  else
    canvas_arrow(page, (point){at.x - step.x, at.y - step.y}, at, style);
}

static talik_status draw_action(canvas *page, const frame *axes, const action *one) {
  enum { MOST_ON_A_PIECE = 200 };
  polyline drawn = {0};
  for (const piece *on = one->pieces; on < one->pieces + one->count; on++) {
    const point from = frame_place(axes, on->from), to = frame_place(axes, on->to);
    const double length = hypot(to.x - from.x, to.y - from.y);
    const int count = (int)fmin(MOST_ON_A_PIECE, ceil(length));
    canvas_line(page, from, to, (stroke){.tint = one->style.line.tint, .width = 1.8});
    for (int k = 0; one->style.is_arrow && k <= count; k++) {
      const double share = count ? (double)k / count : 0;
      const point at = {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
      if (!has_room_among(&drawn, at, ARROW_SPACING))
        continue;
      APPEND(page->memory, drawn.points, drawn.count, at);
      draw_arrow(page, at, on, count ? ARROW_LENGTH : LONE_ARROW_LENGTH, one->style.line);
    }
  }
  return TALIK_OK;
}

talik_status draw_actions(canvas *page, const frame *axes, const talik_result *result) {
  action one;
  for (int i = 0; styled_action(page->memory, result, i, &one); i++)
    TRY(draw_action(page, axes, &one));
  return TALIK_OK;
}
