// The flow along surfaces without friction in the step that begins, as in src/cpu/surface-flow.ts. One invocation takes
// one cell of the rim.
// #include common/control
// #include common/gas
// #include common/invocation
// #include common/read-state for stage
// #include geometry/rest
// #include geometry/rim

const SLOWEST_SLIP: f32 = FROM_HOST;

@group(0) @binding(0) var<storage, read> stage: array<f32>;
@group(0) @binding(1) var<storage, read_write> geometry: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = number_of(invocation);
  if (control.phase != STEPPING || number >= rim.count) { return; }
  let index = i32(geometry[rim.first + number]);
  let record = i32(geometry[SURFACE_STARTS + index]);
  if (record == 0) { return; }
  let sound = sqrt(settings.referenceStiffness) / max(settings.mach, 1e-20);
  let cellsPerSpeed = control.dt * settings.largestInverseWidth;
  let slowness = max(1.0 / sound, min(1e20, sound * cellsPerSpeed * cellsPerSpeed));

  // Through its lower faces, and its upper ones.
  var leaving = array<vec3f, 2>();
  for (var at = geometry[record + LINK_SPAN]; at < geometry[record + LINK_SPAN + 1]; at += LINK_VALUE_COUNT) {
    let mean = 0.5 * (state_in_stage(index) + state_in_stage(i32(geometry[at])));
    let weights = bitcast<vec3f>(vec3u(geometry[at + 3], geometry[at + 4], geometry[at + 5]));
    let flux = min(1.0, length(mean.xyz) / inertia_over(0.5 * (rest_at(index) + rest_at(i32(geometry[at]))), mean.w) * slowness / SLOWEST_SLIP) * dot(weights, mean.xyz);
    geometry[at + 2] = bitcast<u32>(flux);
    leaving[geometry[at + 1] % 2] += flux * vec3f(vec3u(0, 1, 2) == vec3u(geometry[at + 1] / 2));
  }
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let through = vec2f(-leaving[0][axis], leaving[1][axis]) / max(settings.inverseWidths[axis], 1e-30);
    geometry[record + 2 * axis * SURFACE_VALUE_COUNT + THROUGH] = bitcast<u32>(through.x);
    geometry[record + (2 * axis + 1) * SURFACE_VALUE_COUNT + THROUGH] = bitcast<u32>(through.y);
  }
}
