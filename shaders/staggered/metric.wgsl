// The sizes of the cells and the faces: the `Metric` of src/mesh/metric.ts. Cells grow by one ratio on either side of the
// focus, so a power gives their widths sooner than a table would.
// #include common/layout
// #include common/settings

const IS_STRETCHED: bool = FROM_HOST;

fn beside(place: vec3i, axis: i32, towards: i32) -> vec3i { return beside_among(CELLS, place, axis, towards); }
fn below(place: vec3i, axis: i32) -> vec3i { return beside(place, axis, -1); }
fn above(place: vec3i, axis: i32) -> vec3i { return beside(place, axis, 1); }
fn is_inside(place: vec3i) -> bool { return is_among(CELLS, place); }
fn is_on_side(axis: i32, face: vec3i) -> bool { return !is_inside(face) || !is_inside(below(face, axis)); }

// The logarithm of the stretch along each axis.
fn doublings_in(place: vec3i) -> vec3f {
  let inner = vec3f(clamp(place, vec3i(), CELLS - 1));
  return max(settings.doublingsBelow * (settings.firstInFocus - inner), max(vec3f(), settings.doublingsAbove * (inner - settings.lastInFocus)));
}

fn stretch_of(axis: i32, place: vec3i) -> f32 {
  if (!IS_STRETCHED) { return 1.0; }
  return exp2(component(doublings_in(place), axis));
}

fn box_stretch(axis: i32, face: vec3i) -> f32 {
  return 0.5 * (stretch_of(axis, below(face, axis)) + stretch_of(axis, face));
}

fn inverse_widths(place: vec3i) -> vec3f {
  if (!IS_STRETCHED) { return settings.inverseWidths; }
  return settings.inverseWidths * exp2(-doublings_in(place));
}

fn inverse_narrowest(place: vec3i) -> f32 {
  let own = inverse_widths(place);
  return max(own.x, max(own.y, own.z));
}

fn inverse_width(axis: i32, place: vec3i) -> f32 { return component(inverse_widths(place), axis); }
fn inverse_reach(axis: i32, face: vec3i) -> f32 { return component(settings.inverseWidths, axis) / box_stretch(axis, face); }
fn inverse_gap(axis: i32, face: vec3i) -> f32 { return select(1.0, 2.0, is_on_side(axis, face)) * inverse_reach(axis, face); }

fn area_of(axis: i32, face: vec3i) -> f32 {
  if (!IS_STRETCHED) { return 1.0; }
  return exp2(dot(doublings_in(face), vec3f(1 - unit(axis))));
}

fn size_of(place: vec3i) -> f32 {
  if (!IS_STRETCHED) { return 1.0; }
  return exp2(dot(doublings_in(place), vec3f(1)));
}

fn box_size(axis: i32, face: vec3i) -> f32 { return area_of(axis, face) * box_stretch(axis, face); }

fn inverse_box_width(axis: i32, face: vec3i, direction: i32) -> f32 {
  return select(inverse_width(direction, face), inverse_reach(axis, face), direction == axis);
}

// From a face to the next of its axis, down (x) and up (y) a direction.
fn inverse_distances(axis: i32, face: vec3i, direction: i32) -> vec2f {
  let alongAxis = vec2f(inverse_width(axis, below(face, axis)), inverse_width(axis, face));
  return select(vec2f(inverse_reach(direction, face), inverse_reach(direction, above(face, direction))), alongAxis, direction == axis);
}

// The share of a face's box that lies in its upper cell.
fn upper_share(axis: i32, face: vec3i) -> f32 { return 0.5 * stretch_of(axis, face) / box_stretch(axis, face); }

fn box_mean(axis: i32, face: vec3i, lower: f32, upper: f32) -> f32 {
  let share = upper_share(axis, face);
  return (1.0 - share) * lower + share * upper;
}

// The slope across a face of a field that rises so much.
fn gradient(axis: i32, face: vec3i, rise: f32) -> f32 { return rise * inverse_gap(axis, face); }
