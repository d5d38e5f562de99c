// What the sides do in a stage, as in src/cpu/staggered/sides.ts. One invocation takes one face.
// #include common/held-tracers
// #include common/invocation
// #include staggered/farfield
// #include staggered/inflow
// #include staggered/outflow

const SIDES: i32 = FROM_HOST;
const HAS_FARFIELD: bool = FROM_HOST;

@group(0) @binding(2) var<uniform> sides: array<Side, SIDES>;

// The velocity along an axis on the side, in the stage before, where the fluid beside it has its `own`.
fn entering(inner: vec3i, axis: i32, own: f32) -> f32 {
  if (HAS_FARFIELD && side.isFar == 1u) { return mix(stream_at(stage.number - 1, inner)[axis], own, freedom_at(inner)); }
  let section = latest_section(side.axis, face_of(inner));
  if (side.isInflow == 0u || section == 0.0) { return 0.0; }
  return given_at(stage.number - 1, inner, axis) / select(section, 1.0, side.givesVelocity == 1u);
}

fn reflect_at(axis: i32, face: vec3i, before: vec3i, after: vec3i) {
  let own = latest_velocity(axis, face);
  latest[at(VELOCITY + axis, ghost_of(face))] = side.a[axis] * own + side.b[axis] + entering(after, axis, own) + entering(before, axis, own);
}

// So many stages after the latest.
fn tracer_on_side(stages: i32, inner: vec3i, tracer: i32) -> f32 {
  if (((side.givesTracers >> u32(tracer)) & 1u) == 1u) { return given_at(stage.number - 1 + stages, inner, 4 + tracer); }
  return held_later_or(stages, latest[at(TRACER + tracer, inner)], Site(inner, 0), side.axis, side.upper, tracer);
}

// Gives the faces along the side, and the tracers, their values in its ghost cells.
fn mirror(inner: vec3i) {
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    if (axis != side.axis) {
      reflect_at(axis, inner, max(below(inner, axis), vec3i()), inner);
      if (!is_inside(above(inner, axis))) { reflect_at(axis, above(inner, axis), inner, inner); }
    }
  }
  for (var tracer = 0; tracer < TRACERS; tracer++) {
    latest[at(TRACER + tracer, ghost_of(inner))] = tracer_on_side(0, inner, tracer);
    // An implicit diffusion needs it at the end of the stage.
    sought[at(TRACER + tracer, ghost_of(inner))] = tracer_on_side(1, inner, tracer);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = i32(number_of(invocation));
  var own = 0;
  for (var k = 0; k < SIDES; k++) { // unrolled
    if (number >= sides[k].firstFace) { own = k; }
  }
  side = sides[own];
  if (control.phase != STEPPING || number >= side.firstFace + side.faceCount) { return; }
  let inner = inner_of(number - side.firstFace);
  if (OPEN_FACES > 0 && has(code_of(side.axis, face_of(inner)), PASSABLE_FACE)) {
    if (side.isInflow == 1u) { inflow(inner); } else if (HAS_FARFIELD && side.isFar == 1u) { farfield(inner); } else { outflow(inner); }
  }
  mirror(inner);
}
