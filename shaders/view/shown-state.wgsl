// A copy of a state as users are to see it: with σ through the filter of src/model/stripes.ts, and the case's own σ = 0 in
// its bodies. One dispatch filters along one axis.
// #include common/stage
// #include common/strip
// #include common/write-state for shown

struct Showing {
  axis: i32,
  filters: i32,
  solidSigma: f32,
}

@group(0) @binding(1) var<storage, read_write> shown: array<f32>;
@group(0) @binding(2) var<uniform> showing: Showing;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (!strip.exists) { return; }
  let axis = showing.axis;
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let state = state_in_stage(site.index);
    // The rises to its two neighbours. Beyond an outflow the ghost goes on with the stripes and the slope from inside.
    var rises = 0.0;
    for (var towards = -1; towards <= 1; towards += 2) {
      let at = neighbour(site, axis, towards);
      rises += sigma_in_stage(at.index) - state.w;
      if (at.mirrorings == 1 && pressure_end(at, towards == 1).a.x < 0.0 && at.room.x + at.room.y > 1) {
        rises += sigma_in_stage(moved_by(site, axis, -towards).index) - sigma_in_stage(moved_by(site, axis, -2 * towards).index);
      }
    }
    let sigma = select(state.w + 0.25 * f32(showing.filters) * rises, showing.solidSigma, is_skipped(site.index));
    store_in_shown(site.index, vec4f(state.xyz, sigma));
  }
}
