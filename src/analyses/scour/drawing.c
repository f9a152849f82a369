#include "analyses/scour/drawing.h"

void scour_draw(design_sheet *sheet, const scour_section *section) {
  const double depth = section->depth, lean = tan_deg(section->rake - 90);
  const double bed = section->bed_gradient;
  const double height = depth + section->mound_height, top = 1.3 * height;
  const point entry = {depth * lean, depth}, crest = {height * lean, height};
  const double toe = entry.x + section->mound_length;
  double right = fmax(toe, top * lean);
  for (int i = 0; i < section->rupture_count; i++)
    right = fmax(right, section->rupture[i].x);
  right += height / 2;
  const double left = -1.5 * height, bottom = -0.6 * height;
  SHEET_DRAW(sheet, "area", "seabed", {left, bottom}, {right, bottom},
             {right, depth + bed * (right - entry.x)}, entry, {0, 0}, {left, 0});
  /* A mound longer than its sloping front has a level top. */
  const double shoulder =
      section->has_level_mound ? fmax(crest.x, toe - 1.5 * section->mound_height) : crest.x;
  if (section->mound_height > 0)
    SHEET_DRAW(sheet, "area", "mound", entry, {toe, depth + bed * section->mound_length},
               {shoulder, height}, crest);
  SHEET_DRAW(sheet, "area", "ice keel", {left, 0}, {0, 0}, {top * lean, top}, {left, top});
  if (section->wedge && section->wedge->area > 0)
    SHEET_DRAW(sheet, "area", "dead wedge", {0, 0}, {section->wedge->length, 0},
               {section->wedge->apex, section->wedge->height});
  if (section->rupture_count)
    sheet_draw(sheet, "line", "rupture", section->rupture_count, section->rupture);
  const point at = section->force_at;
  SHEET_DRAW(sheet, "arrow", "force of the ice",
             {at.x - height * cos_deg(section->force_angle) * 0.8,
              at.y + height * sin_deg(section->force_angle) * 0.8},
             at);
}
