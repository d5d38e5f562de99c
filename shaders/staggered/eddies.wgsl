// The eddy viscosity and its stress, as in src/cpu/staggered/eddies.ts.
// #include common/strip
// #include staggered/read-flow for latest
// #include staggered/stage

const WALE: f32 = FROM_HOST;

@group(0) @binding(1) var<storage, read> latest: array<f32>;

fn passage_of(axis: i32, face: vec3i) -> f32 {
  return select(aperture_of(code_of(axis, face)) * latest_open(axis, face), 0.0, is_on_side(axis, face));
}

fn centred_in(axis: i32, place: vec3i) -> f32 {
  return 0.5 * (latest_velocity(axis, place) + latest_velocity(axis, above(place, axis)));
}

fn slope_in(place: vec3i, axis: i32, direction: i32) -> f32 {
  let upper = above(place, direction);
  if (direction == axis) { return (latest_velocity(axis, upper) - latest_velocity(axis, place)) * inverse_width(axis, place); }
  let open = vec2f(vec2f(passage_of(direction, place), passage_of(direction, upper)) > vec2f());
  let rises = vec2f(centred_in(axis, place) - centred_in(axis, below(place, direction)), centred_in(axis, upper) - centred_in(axis, place));
  return dot(open, rises * vec2f(inverse_reach(direction, place), inverse_reach(direction, upper))) / max(1.0, open.x + open.y);
}

// The sum of the squares of a tensor's symmetric part, with so much taken off its diagonal.
fn symmetric_size(tensor: mat3x3f, less: f32) -> f32 {
  let own = 0.5 * (tensor + transpose(tensor)) - mat3x3f(less, 0, 0, 0, less, 0, 0, 0, less);
  return dot(own[0], own[0]) + dot(own[1], own[1]) + dot(own[2], own[2]);
}

// Once a step, from the flow at its start.
@compute @workgroup_size(WORKGROUP_SIZE)
fn viscosity(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    var slopes = mat3x3f();
    var largest = 1e-20;
    for (var k = 0; k < DIM * DIM; k++) {
      let slope = slope_in(site.cell, k % DIM, k / DIM);
      slopes[k / DIM][k % DIM] = slope;
      largest = max(largest, abs(slope));
    }
    // Their sixth powers would leave the range of f32.
    slopes *= 1.0 / largest;
    let square = slopes * slopes;
    let strain = symmetric_size(slopes, 0.0);
    let traceless = symmetric_size(square, (square[0].x + square[1].y + square[2].z) / 3.0);
    let rate = largest * traceless * sqrt(traceless) / max(strain * strain * sqrt(strain) + traceless * sqrt(sqrt(traceless)), 1e-20);
    let inverseWidths = select(vec3f(1), inverse_widths(site.cell), settings.inverseWidths > vec3f());
    let width = pow(inverseWidths.x * inverseWidths.y * inverseWidths.z, -1.0 / settings.flowDimensions);
    drag[at(EDDY_VISCOSITY, site.cell)] = WALE * WALE * width * width * rate;
  }
}

fn dynamic_in(place: vec3i) -> f32 {
  return latest_density(place) * drag[at(EDDY_VISCOSITY, place)];
}

fn stress_below(axis: i32, face: vec3i, direction: i32) -> f32 {
  let other = below(face, direction);
  let lower = below(face, axis);
  let link = min(passage_of(axis, face), passage_of(axis, other));
  let slope = (latest_velocity(axis, face) - latest_velocity(axis, other)) * inverse_distances(axis, face, direction).x;
  if (direction == axis) { return link * 2.0 * dynamic_in(lower) * slope; }
  let mean = 0.25 * (dynamic_in(face) + dynamic_in(lower) + dynamic_in(other) + dynamic_in(below(other, axis)));
  let turning = (latest_velocity(direction, face) - latest_velocity(direction, lower)) * inverse_reach(axis, face);
  return min(link, min(passage_of(direction, face), passage_of(direction, lower))) * mean * (slope + turning);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn forces(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    for (var axis = 0; axis < DIM; axis++) {
      var sum = 0.0;
      for (var direction = 0; direction < DIM; direction++) {
        let rise = stress_below(axis, above(site.cell, direction), direction) - stress_below(axis, site.cell, direction);
        sum += rise * inverse_box_width(axis, site.cell, direction);
      }
      drag[at(EDDY_FORCE + axis, site.cell)] = sum / max(passage_of(axis, site.cell), 1e-30);
    }
  }
}
