// Where the fluid is: the `Mesh` of src/mesh/mesh.ts.
// #include common/gas
// #include staggered/metric

const HAS_SOLIDS: bool = FROM_HOST;
const HAS_LIFT: bool = FROM_HOST;
const HAS_CRESTS: bool = FROM_HOST;
const IS_VISCOUS: bool = FROM_HOST;
const MAY_SLIP = HAS_SOLIDS && !IS_VISCOUS;
// Whether the density is the same everywhere, and for ever.
const IS_UNIFORM: bool = FROM_HOST;
const APERTURE_UNIT: f32 = FROM_HOST;
// The marks in a face's code.
const SOLVED_FACE: u32 = FROM_HOST;
const PASSABLE_FACE: u32 = FROM_HOST;
const IRREGULAR_FACE: u32 = FROM_HOST;
const SLIPPING_FACE: u32 = FROM_HOST;
const DRAGGED_FACE: u32 = FROM_HOST;
// A buffer holds whole fields, each with room for so many values.
let FIELD_VALUES: i32 = FROM_HOST;

// The codes along each axis, the fraction, the density at rest, and 1 where the centre is in a body. Water may also have
// its lift, the crests and the ledges along each axis, and for a cell at one end of a culvert the number of that at the other.
@group(0) @binding(26) var<storage, read> mesh: array<u32>;

fn at(field: i32, place: vec3i) -> i32 {
  return field * FIELD_VALUES + index_among(CELLS, place);
}

fn code_of(axis: i32, face: vec3i) -> u32 { return mesh[at(axis, face)]; }
fn has(code: u32, mark: u32) -> bool { return (code & mark) != 0u; }
fn aperture_of(code: u32) -> f32 { return f32(code & 0x7fffu) * APERTURE_UNIT; }

// Downwards in x, and upwards in y.
fn reach_of(code: u32, direction: i32) -> vec2i {
  return vec2i((vec2u(code) >> (vec2u(16, 18) + u32(4 * direction))) & vec2u(3));
}

fn fraction_of(place: vec3i) -> f32 {
  if (!HAS_SOLIDS) { return f32(is_inside(place)); }
  return bitcast<f32>(mesh[at(DIM, place)]);
}

// Of its fluid, over the finest cell's.
fn volume_of(place: vec3i) -> f32 { return fraction_of(place) * size_of(place); }

fn rest_of(place: vec3i) -> f32 {
  if (!HAS_TERRAIN) { return settings.referenceDensity; }
  return bitcast<f32>(mesh[at(DIM + 1, place)]);
}

fn lift_of(place: vec3i) -> f32 {
  if (!HAS_LIFT) { return 0.0; }
  return bitcast<f32>(mesh[at(DIM + 3, place)]);
}

fn crest_of(axis: i32, face: vec3i) -> f32 {
  if (!HAS_CRESTS) { return 0.0; }
  return bitcast<f32>(mesh[at(DIM + 4 + axis, face)]);
}

fn ledge_of(axis: i32, face: vec3i) -> f32 {
  if (!WETS || !HAS_TERRAIN) { return 0.0; }
  return bitcast<f32>(mesh[at(2 * DIM + 4 + axis, face)]);
}

fn other_end_of(place: vec3i) -> vec3i { return site_of(i32(mesh[at(3 * DIM + 4, place)])).cell; }

// These are for kernels that know a cell by its number in the grid.
fn rest_at(index: i32) -> f32 { return rest_of(site_of(index).cell); }
fn fraction_at(index: i32) -> f32 { return fraction_of(site_of(index).cell); }
// In the units of σ.
fn lift_at(index: i32) -> f32 { return lift_of(site_of(index).cell) * settings.referenceDensity / settings.referenceStiffness; }
fn is_in_body(index: i32) -> bool { return HAS_SOLIDS && mesh[at(DIM + 2, site_of(index).cell)] != 0u; }
