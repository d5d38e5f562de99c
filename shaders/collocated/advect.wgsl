// The explicit term of one stage, −Δt Σ δ𝓕/Δx: reconstruction, fluxes and their differences in one pass.
// An invocation walks a strip that is several cells wide, so that each state that it loads and each flux is used again.
// #include common/control
// #include common/stage
// #include common/strip
// #include collocated/flux
// #include collocated/later-stages
// #include collocated/reconstruct

// The state `abreast` cells along x, and then `offset` cells along `axis`.
fn state_at(site: Site, abreast: i32, axis: i32, offset: i32) -> vec4f {
  let beside = neighbour(site, 0, abreast);
  let beyond = neighbour(site, axis, offset);
  return state_ghost(state_ghost(state_in_stage(beside.index + beyond.index - site.index), beside), beyond);
}

// What a walk along an axis knows on entering a cell: its state and the next, its slope, and the flux into it.
struct Window {
  centre: vec4f,
  ahead: vec4f,
  centreRise: vec4f,
  lowerFlux: vec4f,
}

fn open_window(site: Site, abreast: i32, axis: i32, centre: vec4f, ahead: vec4f) -> Window {
  let behind = state_at(site, abreast, axis, -1);
  let behindRise = rise(state_at(site, abreast, axis, -2), behind, centre, axis);
  let centreRise = rise(behind, centre, ahead, axis);
  return Window(centre, ahead, centreRise, rusanov(behind + 0.5 * behindRise, centre - 0.5 * centreRise, 0.0, axis));
}

// The window of the next cell, whose lower face is the upper face of this one.
fn slide(window: Window, beyond: vec4f, axis: i32) -> Window {
  let aheadRise = rise(window.centre, window.ahead, beyond, axis);
  let upperFlux = rusanov(window.centre + 0.5 * window.centreRise, window.ahead - 0.5 * aheadRise, 0.0, axis);
  return Window(window.ahead, beyond, aheadRise, upperFlux);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  let ratios = control.dt * settings.inverseWidths;

  var walks: array<Window, STRIP_WIDTH>;
  for (var k = 0; k < STRIP_WIDTH; k++) { // unrolled
    walks[k] = open_window(strip.first, k, STRIP_AXIS, state_at(strip.first, k, STRIP_AXIS, 0), state_at(strip.first, k, STRIP_AXIS, 1));
  }

  for (var site = strip.first; within(strip, site); site = next(site)) {
    // The cells abreast, and two more.
    var row: array<vec4f, STRIP_WIDTH + 2>;
    var across: Window;
    if (DIM > 1) {
      for (var k = 0; k < STRIP_WIDTH; k++) { // unrolled
        row[k] = walks[k].centre;
      }
      row[STRIP_WIDTH] = state_at(site, 0, 0, STRIP_WIDTH);
      row[STRIP_WIDTH + 1] = state_at(site, 0, 0, STRIP_WIDTH + 1);
      across = open_window(site, 0, 0, row[0], row[1]);
    }

    for (var k = 0; k < STRIP_WIDTH; k++) { // unrolled
      let walk = walks[k];
      walks[k] = slide(walk, state_at(site, k, STRIP_AXIS, 2), STRIP_AXIS);
      var term = (walk.lowerFlux - walks[k].lowerFlux) * ratios[STRIP_AXIS];
      if (DIM > 1) {
        let lowerFlux = across.lowerFlux;
        across = slide(across, row[k + 2], 0);
        term += (lowerFlux - across.lowerFlux) * ratios.x;
      }
      if (DIM > 2) {
        let upward = open_window(site, k, 1, walk.centre, state_at(site, k, 1, 1));
        term += (upward.lowerFlux - slide(upward, state_at(site, k, 1, 2), 1).lowerFlux) * ratios.y;
      }
      if (k == 0 || site.cell.x + k < CELLS.x) { add_to_later_stages(site.index + k, walk.centre, term); }
    }
  }
  report_faults();
}
