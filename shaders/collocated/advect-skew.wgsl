// All explicit terms of one stage of the fast preset, in one pass: `SKEW_FLUX` of src/scheme/stencils.ts, viscosity
// from the same cells, and the other sources. As in collocated/advect, an invocation slides windows along a strip.
// #include common/control
// #include common/stage
// #include common/stencil
// #include common/strip
// #include generated/sources
// #include collocated/later-stages

// What the terms along one axis need of a cell.
struct Cell {
  state: vec4f,
  // Along that axis.
  speed: f32,
  // As viscosity sees it, with the density in w.
  flow: vec4f,
}

// A cell in the middle, and SKEW_REACH on each side.
const MIDDLE = SKEW_REACH;
const WINDOW_CELLS = 9;
const KEPT_CELLS = 8;
alias Window = array<Cell, WINDOW_CELLS>;

// The cell `abreast` along x, and then `offset` along `axis`.
fn cell_at(site: Site, abreast: i32, axis: i32, offset: i32) -> Cell {
  let beside = neighbour(site, 0, abreast);
  let beyond = neighbour(site, axis, offset);
  let interior = state_in_stage(beside.index + beyond.index - site.index);
  let state = state_ghost(state_ghost(interior, beside), beyond);
  let flow = viscous_flow_ghost(viscous_flow_ghost(vec4f(interior.xyz * (1.0 / inertia(interior.w)), interior.w), beside), beyond);
  return Cell(state, component(state.xyz, axis) * (1.0 / inertia(state.w)), vec4f(flow.xyz, inertia(flow.w)));
}

// Moves a window on by one cell.
fn slide(window: Window, last: Cell) -> Window {
  var moved: Window;
  for (var k = 0; k < KEPT_CELLS; k++) { // unrolled
    moved[k] = window[k + 1];
  }
  moved[KEPT_CELLS] = last;
  return moved;
}

// The window of the cell before `site`. Its first cell is never used.
fn open_window(site: Site, abreast: i32, axis: i32) -> Window {
  var window: Window;
  for (var k = 0; k < KEPT_CELLS; k++) { // unrolled
    window[k + 1] = cell_at(site, abreast, axis, k - MIDDLE);
  }
  return window;
}

// The flux of dissipation and viscosity through the upper face of the middle cell.
fn diffusive_flux(window: Window, axis: i32) -> vec4f {
  var jump = vec4f();
  for (var j = 0; j < SKEW_REACH; j++) { // unrolled
    jump += SKEW_DISSIPATION[j] * (window[MIDDLE + 1 + j].state - window[MIDDLE - j].state);
  }
  let flux = -max(abs(window[MIDDLE].speed), abs(window[MIDDLE + 1].speed)) * jump;
  if (!HAS_VISCOSITY) { return flux; }
  var change = vec3f();
  for (var j = 0; j < SLOPE_REACH; j++) { // unrolled
    change += FACE_SLOPE[j] * (window[MIDDLE + 1 + j].flow.xyz - window[MIDDLE - j].flow.xyz);
  }
  let conductance = 0.5 * viscosity_coefficient() * component(settings.inverseWidths, axis);
  return flux - vec4f((conductance * (window[MIDDLE].flow.w + window[MIDDLE + 1].flow.w)) * change, 0.0);
}

// Δx times the central part of advection in the middle cell. It is the difference of the two faces' fluxes, in which
// only the pairs that the cell itself belongs to are left.
fn central_part(window: Window) -> vec4f {
  let middle = window[MIDDLE];
  var sum = vec3f();
  for (var j = 0; j < SKEW_REACH; j++) { // unrolled
    let ahead = window[MIDDLE + 1 + j];
    let behind = window[MIDDLE - 1 - j];
    let above = (middle.speed + ahead.speed) * (middle.state.xyz + ahead.state.xyz);
    sum += (0.5 * SKEW_DERIVATIVE[j]) * (above - (middle.speed + behind.speed) * (middle.state.xyz + behind.state.xyz));
  }
  return vec4f(sum, 0.0);
}

// A walk along an axis: the window of a cell, the flux through its upper face, and Δx times its rate of change.
struct Walk {
  window: Window,
  flux: vec4f,
  rate: vec4f,
}

fn start_walk(window: Window, axis: i32) -> Walk {
  return Walk(window, diffusive_flux(window, axis), vec4f());
}

fn go_on(walk: Walk, last: Cell, axis: i32) -> Walk {
  let window = slide(walk.window, last);
  let flux = diffusive_flux(window, axis);
  return Walk(window, flux, walk.flux - flux - central_part(window));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  let ratios = control.dt * settings.inverseWidths;

  var walks: array<Walk, STRIP_WIDTH>;
  for (var k = 0; k < STRIP_WIDTH; k++) { // unrolled
    walks[k] = start_walk(open_window(strip.first, k, STRIP_AXIS), STRIP_AXIS);
  }

  for (var site = strip.first; within(strip, site); site = next(site)) {
    var across: Walk;
    if (DIM > 1) { across = start_walk(open_window(site, 0, 0), 0); }

    for (var k = 0; k < STRIP_WIDTH; k++) { // unrolled
      walks[k] = go_on(walks[k], cell_at(site, k, STRIP_AXIS, SKEW_REACH), STRIP_AXIS);
      var term = walks[k].rate * ratios[STRIP_AXIS];
      if (DIM > 1) {
        across = go_on(across, cell_at(site, 0, 0, k + SKEW_REACH), 0);
        term += across.rate * ratios.x;
      }
      if (DIM > 2) { term += go_on(start_walk(open_window(site, k, 1), 1), cell_at(site, k, 1, SKEW_REACH), 1).rate * ratios.y; }
      if (k == 0 || site.cell.x + k < CELLS.x) {
        term += vec4f(control.dt * source_rate(Site(site.cell + vec3i(k, 0, 0), site.index + k)), 0.0);
        add_to_later_stages(site.index + k, walks[k].window[MIDDLE].state, term);
      }
    }
  }
  report_faults();
}
