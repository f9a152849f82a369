/* Each step solves H(T) − H_aim = span × (heat flowing in) at every node: the second-order backward
 * difference, or the first-order one wherever that could overshoot. Newton's correction is applied
 * to the enthalpy H and T read back from it, so no node can skip its latent heat. */
#include "base/units.h"
#include "flow/heat_state.h"
#include "flow/pieces.h"
#include "linear/vector.h"

enum { MOST_ITERATIONS = 25, MOST_CUTS = 20, MOST_SPIN_UP_YEARS = 40 };

/* A step may be followed by a longer one while it changes no node by more than this. */
static const double easy_kelvin = 3, easy_share_of_latent_heat = 0.6;
/* While a front crosses more than this share of a cell in a step, the longest step is halved. */
static const double moving_share = 0.05;
/* Neumann's front has the evenest speed with this. */
static const double evenest_steep_share = 0.8;
/* Of the longest step: the first after a sudden change. */
static const double first_step_share = 1.0 / 200;

static int node_count(const heat *solver) {
  return solver->net.count;
}

static const table *enthalpy_table(const heat *solver, int place) {
  return &solver->storage.enthalpy[place];
}

static void mark_placed(heat *solver, double day) {
  solver->built_to = day;
  for (int s = 0; s < solver->problem.soil_count; s++)
    solver->is_placed[s] = !solver->problem.placements || solver->problem.placements[s].day <= day;
}

talik_status heat_create(arena *memory, const heat_problem *problem, heat **created) {
  heat *solver;
  NEW(memory, solver, 1);
  solver->problem = *problem;
  NEW(memory, solver->is_placed, problem->soil_count);
  mark_placed(solver, -INFINITY);
  TRY(network_build(memory, problem->grid, problem->soil_of, problem->is_axisymmetric,
                    &solver->net));
  TRY(storage_create(memory, &solver->net, problem->soil_count, problem->soils, solver->is_placed,
                     &solver->storage));
  solver->storage.steep_share = problem->needs_even_speed ? evenest_steep_share : 0;
  TRY(exchange_create(memory, &solver->problem, &solver->net, &solver->exchange));
  exchange_arrange(&solver->exchange, solver->is_placed, -INFINITY);
  TRY(network_solver_create(memory, node_count(solver), &solver->linear));
  double **const vectors[] = {&solver->T,        &solver->T_before,        &solver->enthalpy,
                              &solver->kept,     &solver->enthalpy_before, &solver->enthalpy_aim,
                              &solver->diagonal, &solver->residual,        &solver->nodal,
                              &solver->capacity};
  for (int i = 0; i < COUNT_OF(vectors); i++)
    NEW(memory, *vectors[i], node_count(solver));
  NEW(memory, solver->most_thawed, solver->net.part_count);
  *created = solver;
  return TALIK_OK;
}

static void set_weather(heat *solver, double from, double to) {
  exchange_set_weather(&solver->exchange, from, to, solver->built_to, solver->T, solver->range);
}

/* Leaves the heat that enters each node from outside in `residual`, and its fall with the node's
 * temperature in `diagonal`. */
static void exchange_heat(heat *solver) {
  CLEAR(solver->residual, node_count(solver));
  CLEAR(solver->diagonal, node_count(solver));
  exchange_add(&solver->exchange, solver->T, solver->residual, solver->diagonal);
}

/* Adds the heat that flows into each node to `residual`. A link's conductivity is the mean over
 * the temperatures between its ends (Kirchhoff), so each side of a front conducts with its own. */
static void conduct(heat *solver) {
  network *net = &solver->net;
  for (int k = 0; k < net->link_count; k++) {
    network_link *link = &net->links[k];
    const table *potential = &solver->storage.soils[net->facts[k].soil].potential;
    const double low = solver->T[link->low], high = solver->T[link->high];
    const double *piece = piece_of(potential, 0, low);
    const bool is_one_piece = piece == piece_of(potential, 0, high) || fabs(low - high) < 1e-9;
    link->weight =
        solver->is_placed[net->facts[k].soil] * KILOJOULES_PER_WATT_DAY * net->facts[k].shape *
        (is_one_piece ? slope_of(piece)
                      : (value_at(potential, low) - value_at(potential, high)) / (low - high));
    solver->residual[link->low] += link->weight * (high - low);
    solver->residual[link->high] += link->weight * (low - high);
  }
}

/* Newton's correction, in `residual`, is made to H + D T, where D is a share of the heat that a
 * node's links carry off in the step for each kelvin. Made to T it could skip the latent heat, and
 * made to H it would throw a node far off as its latent heat ran out. */
static void correct(heat *solver, double span) {
  const double share_carried = 0.4; /* since the neighbours move too; it takes the fewest rounds */
  double *carried = solver->diagonal;
  CLEAR(carried, node_count(solver));
  for (const network_link *link = solver->net.links;
       link < solver->net.links + solver->net.link_count; link++) {
    carried[link->low] += link->weight;
    carried[link->high] += link->weight;
  }
  for (int i = 0; i < node_count(solver); i++) {
    const table *enthalpy = enthalpy_table(solver, i);
    const double D = share_carried * span * carried[i], T = solver->T[i];
    if (solver->exchange.is_held[i])
      continue;
    const double aim =
        value_at(enthalpy, T) + D * T + (solver->capacity[i] + D) * solver->residual[i];
    int row = enthalpy->count - 2;
    while (row > 0 && aim < enthalpy->rows[row][1] + D * enthalpy->rows[row][0])
      row--;
    const double *piece = enthalpy->rows[row];
    solver->T[i] = piece[0] + (aim - piece[1] - D * piece[0]) / (slope_of(piece) + D);
  }
}

/* Iterates to the end of a step. Gives the heat that enters through the boundaries in a day. */
static bool converge(heat *solver, double span, double *entering, double *crossing) {
  const network *net = &solver->net;
  const bool *is_held = solver->exchange.is_held;
  for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    double unbalanced = 0, moving = 0, rounding = 0;
    *entering = *crossing = 0;
    exchange_heat(solver);
    for (int i = 0; i < node_count(solver); i++) {
      *entering += solver->residual[i];
      *crossing += fabs(solver->residual[i]);
    }
    conduct(solver);
    for (int i = 0; i < node_count(solver); i++) {
      const double *piece = piece_of(enthalpy_table(solver, i), 0, solver->T[i]);
      const double capacity = solver->capacity[i] = slope_of(piece);
      const double stored = piece[1] + capacity * (solver->T[i] - piece[0]);
      const double storing = (stored - solver->enthalpy_aim[i]) / span;
      const double given = is_held[i] ? storing - solver->residual[i] : 0;
      solver->residual[i] = is_held[i] ? 0 : solver->residual[i] - storing;
      solver->diagonal[i] += is_held[i] ? INFINITY : capacity / span;
      *entering += given;
      *crossing += fabs(given);
      unbalanced += fabs(solver->residual[i]);
      moving += fabs(storing);
      rounding += 1e-13 * (fabs(stored) + capacity) / span;
    }
    if (unbalanced <= 1e-4 * (moving + *crossing) + rounding)
      return true;
    network_solve(solver->linear, net->links, net->link_count, solver->diagonal, 0.02,
                  solver->residual);
    correct(solver, span);
  }
  return false;
}

/* The weight of the last step's change in the second-order formula, or 0 if carrying it on would
 * take a node past the coldest or warmest temperature so far. */
static double momentum_for(const heat *solver, double step) {
  const double ratio = solver->step_before > 0 ? step / solver->step_before : 0;
  const double momentum = ratio < 3 ? ratio * ratio / (1 + 2 * ratio) : 0;
  for (int i = 0; i < node_count(solver); i++) {
    const double aim =
        solver->enthalpy[i] + momentum * (solver->enthalpy[i] - solver->enthalpy_before[i]);
    const double temperature = inverse_at(enthalpy_table(solver, i), aim);
    if (!solver->exchange.is_held[i] &&
        (temperature < fmin(solver->range[0], solver->T[i]) - 1e-6 ||
         temperature > fmax(solver->range[1], solver->T[i]) + 1e-6))
      return 0;
  }
  return momentum;
}

/* Returns the greatest change in a thawed share. */
static double publish(heat *solver) {
  const double change = storage_find_thaw(&solver->storage, solver->T, solver->exchange.is_held);
  for (int n = 0; n < node_count(solver); n++)
    solver->nodal[n] = solver->T[solver->net.place_of[n]];
  for (int p = 0; p < solver->net.part_count; p++)
    if (solver->storage.parts[p].thawed > solver->most_thawed[p])
      solver->most_thawed[p] = solver->storage.parts[p].thawed;
  return change;
}

static void read_temperatures(heat *solver) {
  for (int i = 0; i < node_count(solver); i++)
    if (!solver->exchange.is_held[i])
      solver->T[i] = inverse_at(enthalpy_table(solver, i), solver->enthalpy[i]);
}

/* Takes over the converged step, and chooses the next. */
static void accept(heat *solver) {
  double change = 0;
  for (int i = 0; i < node_count(solver); i++) {
    solver->enthalpy_before[i] = solver->enthalpy[i];
    solver->enthalpy[i] = value_at(enthalpy_table(solver, i), solver->T[i]);
    if (!solver->exchange.is_held[i])
      change = fmax(change, fabs(solver->T[i] - solver->T_before[i]));
  }
  solver->has_stepped = true;
  const double crossed = publish(solver);
  const double hardness = fmax(change / easy_kelvin, crossed / easy_share_of_latent_heat);
  const double growth = fmax(0.7, fmin(1.25, 1 / hardness)), longest = solver->problem.max_step;
  solver->step = fmin(crossed > moving_share ? longest / 2 : longest,
                      fmax(growth * solver->step, fmin(solver->step, longest / 4)));
}

/* The first day after `built_to` on which something changes. */
static double next_building_day(const heat *solver) {
  const heat_problem *problem = &solver->problem;
  double next = INFINITY;
  for (int s = 0; problem->placements && s < problem->soil_count; s++)
    next = problem->placements[s].day > solver->built_to ? fmin(next, problem->placements[s].day)
                                                         : next;
  for (int b = 0; b < problem->boundary_count; b++)
    next = problem->boundaries[b].since > solver->built_to
               ? fmin(next, problem->boundaries[b].since)
               : next;
  for (int r = 0; r < problem->thermosyphon_count; r++)
    next = problem->thermosyphons[r].since > solver->built_to
               ? fmin(next, problem->thermosyphons[r].since)
               : next;
  return next;
}

bool heat_step(heat *solver, double until) {
  const int n = node_count(solver);
  until = fmin(until, next_building_day(solver));
  if (!solver->problem.is_coarse)
    storage_follow(&solver->storage, solver->T, solver->exchange.is_open);
  read_temperatures(solver);
  COPY(solver->T_before, solver->T, n);
  for (int cut = 0; cut < MOST_CUTS; cut++) {
    const double left = until - solver->day;
    const double pieces = ceil(left / solver->step - 1e-9), even = solver->day + left / pieces;
    /* Long steps end at midnight, so that they have plain dates. */
    const double end = pieces <= 1 ? until : (even - solver->day > 1.5 ? floor(even) : even);
    const double step = end - solver->day;
    const double momentum = momentum_for(solver, step);
    const double span = momentum > 0 ? step - momentum * solver->step_before : step;
    double entering, crossing;
    for (int i = 0; i < n; i++)
      solver->enthalpy_aim[i] =
          solver->enthalpy[i] + momentum * (solver->enthalpy[i] - solver->enthalpy_before[i]);
    set_weather(solver, end - step / 2, end + step / 2);
    if (!converge(solver, span, &entering, &crossing)) {
      COPY(solver->T, solver->T_before, n);
      solver->step /= 3;
      continue;
    }
    solver->came_in_last = momentum * solver->came_in_last + span * entering;
    solver->came_in += solver->came_in_last;
    solver->crossed += step * crossing;
    solver->day = end;
    solver->step_before = step;
    accept(solver);
    return true;
  }
  return false;
}

/* The next step then owes nothing to the last. */
static void forget_steps(heat *solver, double step) {
  solver->step = step;
  solver->step_before = solver->came_in_last = 0;
  COPY(solver->enthalpy_before, solver->enthalpy, node_count(solver));
  for (int i = 0; i < node_count(solver); i++)
    if (!solver->exchange.is_absent[i]) {
      solver->range[0] = fmin(solver->range[0], solver->T[i]);
      solver->range[1] = fmax(solver->range[1], solver->T[i]);
    }
  publish(solver);
}

void heat_build(heat *solver) {
  const network *net = &solver->net;
  const double before = solver->built_to;
  if (next_building_day(solver) > solver->day)
    return;
  for (int i = 0; i < node_count(solver); i++)
    if (solver->exchange.is_absent[i]) {
      solver->stored_at_start -= solver->enthalpy[i];
      solver->enthalpy[i] = 0;
    }
  mark_placed(solver, solver->day);
  exchange_arrange(&solver->exchange, solver->is_placed, solver->day);
  storage_reset(&solver->storage);
  for (const cell_part *part = net->parts; part < net->parts + net->part_count; part++) {
    const placement *placed = &solver->problem.placements[part->soil];
    const bool is_absent = solver->exchange.is_absent[part->place];
    if (!is_absent && !(placed->day > before && solver->is_placed[part->soil]))
      continue;
    const double brought = part->volume * storage_enthalpy_of(&solver->storage, part->soil,
                                                              is_absent ? solver->T[part->place]
                                                                        : placed->temperature);
    solver->enthalpy[part->place] += brought;
    solver->stored_at_start += brought;
  }
  read_temperatures(solver);
  forget_steps(solver, first_step_share * solver->problem.max_step);
}

/* Takes T for the state, and starts the accounts anew. */
static void restart(heat *solver, double day, double step) {
  solver->day = day;
  solver->stored_at_start = solver->came_in = solver->crossed = 0;
  solver->range[0] = INFINITY;
  solver->range[1] = -INFINITY;
  for (const cell_part *part = solver->net.parts; part < solver->net.parts + solver->net.part_count;
       part++)
    if (solver->exchange.is_absent[part->place])
      solver->T[part->place] = solver->problem.placements[part->soil].temperature;
  if (!solver->has_stepped && !solver->problem.is_coarse)
    storage_follow(&solver->storage, solver->T, solver->exchange.is_open);
  for (int i = 0; i < node_count(solver); i++)
    solver->stored_at_start += solver->enthalpy[i] =
        value_at(enthalpy_table(solver, i), solver->T[i]);
  forget_steps(solver, step);
}

void heat_start(heat *solver, const double *temperature, const double *thawed_before) {
  for (int p = 0; thawed_before && p < solver->net.part_count; p++)
    if (solver->is_placed[solver->net.parts[p].soil])
      solver->most_thawed[p] = thawed_before[solver->net.node_at[solver->net.parts[p].place]];
  for (int n = 0; n < node_count(solver); n++)
    solver->T[solver->net.place_of[n]] = temperature[n];
  restart(solver, 0, first_step_share * solver->problem.max_step);
}

/* The change of temperature that would carry off the heat in `residual`, left there. */
static double solve_steady(heat *solver) {
  for (int i = 0; i < node_count(solver); i++)
    solver->diagonal[i] = solver->exchange.is_held[i] ? INFINITY : solver->diagonal[i];
  network_solve(solver->linear, solver->net.links, solver->net.link_count, solver->diagonal, 1e-6,
                solver->residual);
  return vector_largest(node_count(solver), solver->residual);
}

double heat_start_steady(heat *solver) {
  double change = INFINITY;
  CLEAR(solver->T, node_count(solver));
  set_weather(solver, -DAYS_PER_YEAR, 0);
  for (int round = 0; round < 200 && change > 1e-7; round++) {
    exchange_heat(solver);
    conduct(solver);
    change = solve_steady(solver);
    vector_add(node_count(solver), solver->T, round < 20 ? 1 : 0.5, solver->residual, solver->T);
  }
  restart(solver, 0, first_step_share * solver->problem.max_step);
  return change;
}

/* Deep ground would take centuries. So after each year, the heat that it gained is taken as a
 * steady source, and the temperature that this would build up in the end is added at once. */
double heat_start_periodic(heat *solver) {
  const int n = node_count(solver);
  double change = heat_start_steady(solver);
  for (int year = 0; year < MOST_SPIN_UP_YEARS && (year < 2 || change > 0.01); year++) {
    CLEAR(solver->most_thawed, solver->net.part_count);
    restart(solver, -DAYS_PER_YEAR, solver->step);
    COPY(solver->kept, solver->enthalpy, n);
    while (solver->day < 0)
      if (!heat_step(solver, 0))
        return INFINITY;
    set_weather(solver, -DAYS_PER_YEAR, 0);
    exchange_heat(solver);
    for (int i = 0; i < n; i++) {
      solver->T[i] = solver->nodal[solver->net.node_at[i]];
      solver->residual[i] = (solver->enthalpy[i] - solver->kept[i]) / DAYS_PER_YEAR;
    }
    change = solve_steady(solver);
    for (int i = 0; year > 0 && i < n; i++) {
      const table *enthalpy = enthalpy_table(solver, i);
      solver->T[i] = inverse_at(enthalpy, solver->enthalpy[i] +
                                              slope_of(enthalpy->rows[0]) * solver->residual[i]);
    }
  }
  restart(solver, 0, solver->step);
  return change;
}

double heat_day(const heat *solver) {
  return solver->day;
}

const double *heat_temperature(const heat *solver) {
  return solver->nodal;
}

static double mean_share(const heat *solver, int node, bool is_greatest) {
  const network *net = &solver->net;
  const int place = net->place_of[node];
  double thawed = 0, volume = 0;
  for (int p = net->first_part[place]; p < net->first_part[place + 1]; p++) {
    thawed += net->parts[p].volume *
              (is_greatest ? solver->most_thawed[p] : solver->storage.parts[p].thawed);
    volume += net->parts[p].volume;
  }
  return thawed / volume;
}

double heat_thawed_share(const heat *solver, int node) {
  return mean_share(solver, node, false);
}

double heat_thawed_before(const heat *solver, int node) {
  return mean_share(solver, node, true);
}

double heat_energy_error(const heat *solver) {
  double stored = -solver->stored_at_start;
  for (int i = 0; i < node_count(solver); i++)
    stored += solver->enthalpy[i];
  const double rounding = 1e-9 * fabs(solver->stored_at_start);
  return solver->crossed > rounding ? fabs(stored - solver->came_in) / solver->crossed : 0;
}

double heat_drawn(const heat *solver, int row) {
  return exchange_drawn(&solver->exchange, solver->T, row);
}
