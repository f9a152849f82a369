#include "analyses/dates/worst_date.h"

/* In candidates: about two weeks under seasons. */
enum { FIRST_STRIDE = 4 };

static bool is_tried(const season_record *record, double day) {
  for (int i = 0; i < record->snapshot_count; i++)
    if (fabs(record->snapshots[i].day - day) < 1e-3)
      return true;
  return false;
}

talik_status worst_date_propose(arena *memory, season_record *record, int worst,
                                date_search *search) {
  const int count = record->snapshot_count;
  const snapshot *candidates = record->candidates;
  const double day = record->snapshots[worst].day;
  int nearest = 0;
  for (int i = 1; i < record->candidate_count; i++)
    nearest = fabs(candidates[i].day - day) < fabs(candidates[nearest].day - day) ? i : nearest;
  search->stride =
      search->stride == 0 ? FIRST_STRIDE : search->stride / (worst == search->worst ? 2 : 1);
  search->worst = worst;
  for (; search->stride > 0; search->stride /= 2) {
    for (int i = nearest - search->stride; i <= nearest + search->stride; i += 2 * search->stride)
      if (i >= 0 && i < record->candidate_count && !is_tried(record, candidates[i].day))
        APPEND(memory, record->snapshots, record->snapshot_count, candidates[i]);
    if (record->snapshot_count > count)
      break;
  }
  return TALIK_OK;
}

void worst_date_sort(season_record *record, dated_factor *factors, int *worst) {
  for (int i = 1; i < record->snapshot_count; i++)
    for (int at = i; at > 0 && record->snapshots[at].day < record->snapshots[at - 1].day; at--) {
      const snapshot state = record->snapshots[at];
      const dated_factor factor = factors[at];
      record->snapshots[at] = record->snapshots[at - 1];
      factors[at] = factors[at - 1];
      record->snapshots[at - 1] = state;
      factors[at - 1] = factor;
      *worst += (*worst == at - 1) - (*worst == at);
    }
}
