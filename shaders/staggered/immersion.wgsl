// Gives a flow the distances and the velocities of the bodies that move, as in src/cpu/staggered/immersion.ts.
// #include common/control
// #include common/strip
// #include staggered/fields
// #include staggered/levers

const FAR: f32 = FROM_HOST;

@group(0) @binding(0) var<storage, read_write> flow: array<f32>;

// From `about`, in the body's own frame.
fn distance_at(mover: Mover, arm: vec3f) -> f32 {
  let place = clamp((arm - mover.corner) * mover.inverseSpacing, vec3f(), vec3f(mover.cells - 1));
  let shares = fract(place);
  var sum = 0.0;
  for (var k = 0; k < (1 << u32(DIM)); k++) {
    let offset = vec3i(k & 1, (k >> 1) & 1, k >> 2);
    let corner = min(vec3i(place) + offset, mover.cells - 1);
    let weights = select(1.0 - shares, shares, offset == vec3i(1));
    sum += weights.x * weights.y * weights.z * tables[mover.firstValue + corner.x + mover.cells.x * (corner.y + mover.cells.y * corner.z)];
  }
  return sum * settings.largestInverseWidth;
}

// The vectors into which the axes have turned, from this entry of `poses`.
fn turning_at(first: i32) -> mat3x3f {
  return mat3x3f(vector_at(first + DIM), select(vec3f(), vector_at(first + 2 * DIM), DIM > 1), select(vec3f(), vector_at(first + 3 * DIM), DIM > 2));
}

// Its strips take in all ghost cells.
@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell - GHOSTS;
    // The distance of the centre, and the number of the nearest.
    var nearest = vec2f(FAR, 0.0);
    var distances = vec3f(FAR);
    var velocity = vec3f();
    for (var number = 0; number < MOVERS; number++) {
      let mover = movers[number];
      let first = first_of_pose(moment.number, number);
      let turning = turning_at(first);
      let centre = distance_at(mover, lever_to(number, place, -1) * turning);
      if (centre >= FAR) { continue; }
      if (centre < nearest.x) { nearest = vec2f(centre, f32(number)); }
      for (var axis = 0; axis < DIM; axis++) {
        let arm = lever_to(number, place, axis) * turning;
        let own = distance_at(mover, arm);
        let isNearer = (unit(axis) == vec3i(1)) & (vec3f(own) < distances);
        distances = select(distances, vec3f(own), isNearer);
        velocity = select(velocity, vector_at(first + FRAME) + turning_at(first + FRAME) * arm, isNearer);
      }
    }
    flow[at(CENTRE_DISTANCE, place)] = nearest.x;
    flow[at(NEAREST_MOVER, place)] = nearest.y;
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      flow[at(DISTANCE + axis, place)] = distances[axis];
      flow[at(MOVER_VELOCITY + axis, place)] = velocity[axis];
    }
  }
}
