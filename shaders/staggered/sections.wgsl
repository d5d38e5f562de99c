// Writes the discharge through each section into the record of a step, for each unit of the finest cell's area.
// #include common/control
// #include common/invocation
// #include staggered/read-flow for flow

const SECTIONS: i32 = FROM_HOST;
const CULVERTS: i32 = FROM_HOST;
const RECORD_LENGTH: i32 = FROM_HOST;

// See src/mesh/sections.ts.
struct Crossing {
  face: vec3i,
  axis: i32,
  sign: f32,
}

// For each section its `crossings`: from x up to y.
@group(0) @binding(0) var<storage, read> spans: array<vec2u>;
@group(0) @binding(1) var<storage, read> crossings: array<Crossing>;
@group(0) @binding(2) var<storage, read_write> records: array<f32>;
@group(0) @binding(3) var<storage, read> flow: array<f32>;

fn passing(axis: i32, face: vec3i) -> f32 {
  let velocity = flow_velocity(axis, face);
  let isWet = flow_density(select(face, below(face, axis), velocity > 0.0)) > settings.film;
  return select(0.0, aperture_of(code_of(axis, face)) * area_of(axis, face) * flow_section(axis, face) * velocity * component(settings.inverseWidths, axis), isWet);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (control.phase != STEPPING || number >= SECTIONS) { return; }
  var sum = 0.0;
  for (var i = spans[number].x; i < spans[number].y; i++) { sum += crossings[i].sign * passing(crossings[i].axis, crossings[i].face); }
  records[(i32(control.batchSteps) + 1) * RECORD_LENGTH - CULVERTS - SECTIONS + number] = sum;
}
