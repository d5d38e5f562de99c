// The explicit term of one stage, −Δt Σ δ𝓕/Δx: reconstruction, fluxes and their differences in one pass.
// An invocation walks RUN_WIDTH runs abreast, so that each state that it loads and each flux serves several cells.
// #include common/control
// #include common/run
// #include step/flux
// #include step/later-stages
// #include step/reconstruct

@group(0) @binding(0) var<storage, read> stage: array<Stored>;

// The state `abreast` cells along x, and then `offset` cells along `axis`.
fn state_at(site: Site, abreast: i32, axis: i32, offset: i32) -> vec4f {
  let state = unpack(stage[neighbour(site, 0, abreast) + neighbour(site, axis, offset) - site.index]);
  return mirrored(mirrored(state, site, 0, abreast), site, axis, offset);
}

// What a walk along an axis knows on entering a cell.
struct Window {
  centre: vec4f,
  ahead: vec4f,
  centreRise: vec4f,
  inflow: vec4f,
}

fn open_window(site: Site, abreast: i32, axis: i32, centre: vec4f, ahead: vec4f) -> Window {
  let behind = state_at(site, abreast, axis, -1);
  let behindRise = rise(state_at(site, abreast, axis, -2), behind, centre, axis);
  let centreRise = rise(behind, centre, ahead, axis);
  return Window(centre, ahead, centreRise, rusanov(behind + 0.5 * behindRise, centre - 0.5 * centreRise, 0.0, axis));
}

// The window of the next cell, whose inflow is the outflow of this one.
fn slide(window: Window, beyond: vec4f, axis: i32) -> Window {
  let aheadRise = rise(window.centre, window.ahead, beyond, axis);
  let outflow = rusanov(window.centre + 0.5 * window.centreRise, window.ahead - 0.5 * aheadRise, 0.0, axis);
  return Window(window.ahead, beyond, aheadRise, outflow);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let run = run_of(invocation);
  if (control.phase != STEPPING || !run.exists) { return; }
  let ratios = control.dt * settings.inverseWidths;

  var walks: array<Window, RUN_WIDTH>;
  for (var k = 0; k < RUN_WIDTH; k++) { // unrolled
    walks[k] = open_window(run.first, k, RUN_AXIS, state_at(run.first, k, RUN_AXIS, 0), state_at(run.first, k, RUN_AXIS, 1));
  }

  for (var site = run.first; within(run, site); site = next(site)) {
    // The cells abreast, and two more.
    var row: array<vec4f, RUN_WIDTH + 2>;
    var across: Window;
    if (DIM > 1) {
      for (var k = 0; k < RUN_WIDTH; k++) { // unrolled
        row[k] = walks[k].centre;
      }
      row[RUN_WIDTH] = state_at(site, 0, 0, RUN_WIDTH);
      row[RUN_WIDTH + 1] = state_at(site, 0, 0, RUN_WIDTH + 1);
      across = open_window(site, 0, 0, row[0], row[1]);
    }

    for (var k = 0; k < RUN_WIDTH; k++) { // unrolled
      let walk = walks[k];
      walks[k] = slide(walk, state_at(site, k, RUN_AXIS, 2), RUN_AXIS);
      var term = (walk.inflow - walks[k].inflow) * ratios[RUN_AXIS];
      if (DIM > 1) {
        let inflow = across.inflow;
        across = slide(across, row[k + 2], 0);
        term += (inflow - across.inflow) * ratios.x;
      }
      if (DIM > 2) {
        let upward = open_window(site, k, 1, walk.centre, state_at(site, k, 1, 1));
        term += (upward.inflow - slide(upward, state_at(site, k, 1, 2), 1).inflow) * ratios.y;
      }
      if (CELLS.x % RUN_WIDTH == 0 || site.cell.x + k < CELLS.x) { add_to_later_stages(site.index + k, walk.centre, term); }
    }
  }
  report_faults();
}
