// One stage's part in the force on each closed face: the momentum that the scheme loses there, as in src/cpu/records.ts.
// #include common/invocation
// #include generated/sources
// #include geometry/surface-flow

struct ClosedFace {
  cell: i32,
  axis: i32,
  upper: i32,
  // The sum of the `wallWeights` of its run.
  wallShare: f32,
}

// The stage's weights in the result, of its fluxes and of its pressure, and whether it is the first to count.
struct Weights {
  ofExplicit: f32,
  ofPressure: f32,
  starts: i32,
}

@group(0) @binding(7) var<storage, read> faces: array<ClosedFace>;
// For each unit of a cell's volume.
@group(0) @binding(8) var<storage, read_write> faceForces: array<vec4f>;
@group(0) @binding(9) var<uniform> weights: Weights;

fn pressure_of(at: Neighbour) -> f32 {
  if (HAS_TERRAIN) { return pressure_over(rest_at(at.index), pressure_ghost(sigma_in_stage(at.index), at)); }
  return pressure_ghost(pressure(sigma_in_stage(at.index)), at);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = number_of(invocation);
  if (control.phase != STEPPING || number >= arrayLength(&faceForces)) { return; }
  let face = faces[number];
  let site = site_of(face.cell);
  let inverseWidth = component(settings.inverseWidths, face.axis);
  let normal = vec3f(vec3i(0, 1, 2) == vec3i(face.axis));

  let fluxes = fluxes_on_rim(site, face.axis);
  let flux = select(fluxes[0], fluxes[1], face.upper == 1).xyz;
  var onFace = 0.0;
  for (var j = 0; j < REACH; j++) { // unrolled
    let below = neighbour(site, face.axis, face.upper - 1 - j);
    let above = neighbour(site, face.axis, face.upper + j);
    onFace += FACE_VALUE[j] * (pressure_of(below) + pressure_of(above));
  }
  var force = f32(2 * face.upper - 1) * inverseWidth * (weights.ofExplicit * flux + weights.ofPressure * onFace * normal);
  force -= weights.ofExplicit * face.wallShare * held_at_end(neighbour(site, face.axis, 0), face.upper == 1) * normal;
  force -= weights.ofExplicit * carried_momentum(face.cell, 2 * face.axis + face.upper);
  faceForces[number] = vec4f(force, 0.0) + select(faceForces[number], vec4f(), weights.starts == 1);
}
