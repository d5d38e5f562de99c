// The explicit term of one stage, −Δt Σ δ𝓕/Δx: reconstruction, fluxes and their differences in one pass.
// #include common/control
// #include common/run
// #include step/flux
// #include step/later-stages
// #include step/reconstruct

@group(0) @binding(0) var<storage, read> stage: array<Stored>;

fn state_at(site: Site, axis: i32, offset: i32) -> vec4f {
  var state = unpack(stage[neighbour(site, axis, offset)]);
  state[axis] *= mirror_sign(site, axis, offset);
  return state;
}

// What a walk along an axis knows on entering a cell.
struct Window {
  centre: vec4f,
  ahead: vec4f,
  centreRise: vec4f,
  inflow: vec4f,
}

fn window_at(site: Site, centre: vec4f, axis: i32) -> Window {
  let behind = state_at(site, axis, -1);
  let ahead = state_at(site, axis, 1);
  let behindRise = rise(state_at(site, axis, -2), behind, centre, axis);
  let centreRise = rise(behind, centre, ahead, axis);
  return Window(centre, ahead, centreRise, rusanov(behind + 0.5 * behindRise, centre - 0.5 * centreRise, axis));
}

// The window of the next cell, whose inflow is the outflow of this one.
fn slide(window: Window, site: Site, axis: i32) -> Window {
  let beyond = state_at(site, axis, 2);
  let aheadRise = rise(window.centre, window.ahead, beyond, axis);
  let outflow = rusanov(window.centre + 0.5 * window.centreRise, window.ahead - 0.5 * aheadRise, axis);
  return Window(window.ahead, beyond, aheadRise, outflow);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let run = run_of(invocation);
  if (control.phase != STEPPING || !run.exists) { return; }

  var along = window_at(run.first, unpack(stage[run.first.index]), LAST_AXIS);
  for (var site = run.first; within(run, site); site = next(site)) {
    let onward = slide(along, site, LAST_AXIS);
    var rate = (along.inflow - onward.inflow) * settings.inverseWidths[LAST_AXIS];
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      if (axis != LAST_AXIS) {
        let across = window_at(site, along.centre, axis);
        rate += (across.inflow - slide(across, site, axis).inflow) * settings.inverseWidths[axis];
      }
    }
    add_to_later_stages(site.index, along.centre, control.dt * rate);
    along = onward;
  }
}
