// The ghosts of geometry/runs as viscosity sees them. `faceVelocities` in src/cpu/viscosity.ts explains those of a body.
// #include common/stage

const HAS_BODIES: bool = FROM_HOST;

fn face_velocity(at: Neighbour, upper: bool) -> vec3f {
  let record = surface_record(at, upper);
  let gap = geometry_value(record + 3);
  var surface = vec3f();
  if (SLIDES) { surface = geometry_vector(record); }
  let isClose = gap < 0.5;
  let hasRoom = at.room.x + at.room.y > 0;
  let inwards = select(1, -1, upper) * i32(isClose && hasRoom);
  let inside = flow_in(moved_by(at.site, at.axis, to_end(at, upper) + inwards).index).xyz;
  return surface + (inside - surface) * select((gap - 0.5) / (gap + f32(isClose)), 0.0, isClose && !hasRoom);
}

fn viscous_end(at: Neighbour, upper: bool) -> Rule {
  var side = viscous_flow_rule(at.axis, upper);
  if (is_open(at, upper)) {
    let face = moment.sideValues + side_face(at, upper);
    side.b = vec4f(geometry_vector(face + VISCOUS_PART), geometry_value(face + 3));
  }
  if (!HAS_BODIES) { return side; }
  return side_or_body(at, upper, side, Rule(vec4f(-1.0, -1.0, -1.0, 1.0), vec4f(2.0 * face_velocity(at, upper), 0.0)));
}

fn viscous_flow_ghost(interior: vec4f, at: Neighbour) -> vec4f {
  return mirrored(interior, at, viscous_end(at, at.offset > 0), viscous_end(at, at.offset < 0));
}
