// The neighbours of a cell among bodies and open sides, as in src/model/domain.ts: a stencil is mirrored at both ends of
// its run of fluid cells. The host writes `first_face`, and the rules of the sides, such as `pressure_rule`.
// #include geometry/cells
// #include generated/sideRules

const GHOSTS: i32 = FROM_HOST;
// True where the field is a change of π, which is 0 on an outflow.
const HOMOGENEOUS: bool = FROM_HOST;

// Where the values of the open sides start in `geometry`, for the kernel's stage.
struct Moment {
  sideValues: i32,
}

@group(0) @binding(27) var<uniform> moment: Moment;

struct Rule {
  a: vec4f,
  b: vec4f,
}

struct Neighbour {
  // The interior cell to read, and how far it is from the site.
  index: i32,
  axis: i32,
  moved: i32,
  // How often the way to it is mirrored.
  mirrorings: i32,
  offset: i32,
  site: Site,
  // The fluid cells below (x) and above (y) the site.
  room: vec2i,
}

fn room_of(index: i32, axis: i32) -> vec2i {
  return vec2i((vec2u(geometry[index]) >> vec2u(u32(6 * axis), u32(6 * axis + 3))) & vec2u(7u));
}

// Within a run, which may go on through a periodic side.
fn moved_by(site: Site, axis: i32, moved: i32) -> Site {
  let n = along(CELLS, axis);
  var i = along(site.cell, axis) + moved;
  if (along(vec3i(WRAPS), axis) == 1) {
    if (n < 8) { i = (i + 8 * n) % n; } else { i += select(select(0, n, i < 0), -n, i >= n); }
  }
  return Site(moved_to(site, axis, i).cell, site.index + (i - along(site.cell, axis)) * along(STRIDES, axis));
}

fn neighbour(site: Site, axis: i32, offset: i32) -> Neighbour {
  let room = room_of(site.index, axis);
  var mirrorings = 0;
  var moved = offset;
  if (abs(offset) == 1) {
    mirrorings = i32(select(room.x, room.y, offset > 0) == 0);
    moved = offset * (1 - mirrorings);
  } else if (offset != 0) {
    // A division of floats is much the faster, and as exact for such small numbers.
    let n = room.x + room.y + 1;
    let crossings = i32(floor((f32(room.x + offset) + 0.5) * (1.0 / f32(n))));
    let i = room.x + offset - crossings * n;
    mirrorings = abs(crossings);
    moved = select(i, n - 1 - i, (mirrorings & 1) == 1) - room.x;
  }
  return Neighbour(moved_by(site, axis, moved).index, axis, moved, mirrorings, offset, site, room);
}

// The cells from the site to the lower or the upper end of its run, as an offset.
fn to_end(at: Neighbour, upper: bool) -> i32 {
  return select(-at.room.x, at.room.y, upper);
}

// Otherwise that end is a closed face, or out of reach.
fn ends_at_side(at: Neighbour, upper: bool) -> bool {
  let last = select(0, along(CELLS, at.axis) - 1, upper);
  return along(vec3i(WRAPS), at.axis) == 0 && along(at.site.cell, at.axis) + to_end(at, upper) == last;
}

fn is_open(at: Neighbour, upper: bool) -> bool {
  return first_face(at.axis, upper) >= 0;
}

fn room_along(site: Site, axis: i32) -> vec2i {
  return room_of(site.index, axis);
}

fn ends_at_opening(site: Site, axis: i32, upper: bool) -> bool {
  let at = neighbour(site, axis, 0);
  return ends_at_side(at, upper) && is_open(at, upper);
}

// Where the values of the face of an open side start, after those of the moment have.
fn side_face(at: Neighbour, upper: bool) -> i32 {
  return SIDE_VALUE_COUNT * (first_face(at.axis, upper) + face_number(at.site, at.axis));
}

// Where the record of the closed face at that end starts.
fn surface_record(at: Neighbour, upper: bool) -> i32 {
  let beside = moved_by(at.site, at.axis, to_end(at, upper));
  return i32(geometry[SURFACE_STARTS + beside.index]) + SURFACE_VALUE_COUNT * (2 * at.axis + i32(upper));
}

fn side_or_body(at: Neighbour, upper: bool, side: Rule, body: Rule) -> Rule {
  let isSide = ends_at_side(at, upper);
  return Rule(select(body.a, side.a, isSide), select(body.b, side.b, isSide));
}

// A body is a wall, whose closed faces let `through` what flows along its true surface.
fn wall_rule(axis: i32, through: f32) -> Rule {
  let normal = vec4f(vec4i(0, 1, 2, 3) == vec4i(axis));
  return Rule(1.0 - 2.0 * normal, 2.0 * through * normal);
}

fn even() -> Rule {
  return Rule(vec4f(1.0), vec4f());
}

// The way to a ghost meets the `near` end first, and then the two ends in turn.
fn mirrored(interior: vec4f, at: Neighbour, near: Rule, far: Rule) -> vec4f {
  var value = interior;
  for (var k = 0; k < GHOSTS; k++) { // unrolled
    const TURN = GHOSTS - 1 - k;
    if (TURN < abs(at.offset)) { value = select(value, select(near.a, far.a, TURN % 2 == 1) * value + select(near.b, far.b, TURN % 2 == 1), TURN < at.mirrorings); }
  }
  return value;
}

fn state_end(at: Neighbour, upper: bool, sideValues: i32) -> Rule {
  var side = state_rule(at.axis, upper);
  if (is_open(at, upper)) {
    let face = sideValues + side_face(at, upper);
    side.b = vec4f(geometry_vector(face), geometry_value(face + 3));
  }
  var through = 0.0;
  if (HAS_LINKS) { through = geometry_value(surface_record(at, upper) + THROUGH); }
  return side_or_body(at, upper, side, wall_rule(at.axis, through));
}

fn state_ghost(interior: vec4f, at: Neighbour) -> vec4f {
  return mirrored(interior, at, state_end(at, at.offset > 0, moment.sideValues), state_end(at, at.offset < 0, moment.sideValues));
}

fn start_ghost(interior: vec4f, at: Neighbour) -> vec4f {
  return mirrored(interior, at, state_end(at, at.offset > 0, SIDE_VALUES), state_end(at, at.offset < 0, SIDE_VALUES));
}

fn pressure_end(at: Neighbour, upper: bool) -> Rule {
  var side = pressure_rule(at.axis, upper);
  if (!HOMOGENEOUS && side.a.x < 0.0) { side.b.x = geometry_value(moment.sideValues + side_face(at, upper) + PRESSURE_PART); }
  return side_or_body(at, upper, side, even());
}

fn pressure_ghost(interior: f32, at: Neighbour) -> f32 {
  return mirrored(vec4f(interior), at, pressure_end(at, at.offset > 0), pressure_end(at, at.offset < 0)).x;
}

fn tracer_end(at: Neighbour, upper: bool, tracer: i32) -> Rule {
  var side = tracer_rule(at.axis, upper);
  if (is_open(at, upper)) { side.b.x = geometry_value(moment.sideValues + side_face(at, upper) + TRACER_PARTS + tracer); }
  return side_or_body(at, upper, side, even());
}

fn tracer_ghost(interior: f32, at: Neighbour, tracer: i32) -> f32 {
  return mirrored(vec4f(interior), at, tracer_end(at, at.offset > 0, tracer), tracer_end(at, at.offset < 0, tracer)).x;
}

fn sigma_end(at: Neighbour, upper: bool) -> Rule {
  return side_or_body(at, upper, sigma_rule(at.axis, upper), even());
}

fn sigma_ghost(interior: f32, at: Neighbour) -> f32 {
  return mirrored(vec4f(interior), at, sigma_end(at, at.offset > 0), sigma_end(at, at.offset < 0)).x;
}

fn flow_end(at: Neighbour, upper: bool) -> Rule {
  return side_or_body(at, upper, flow_rule(at.axis, upper), wall_rule(at.axis, 0.0));
}

fn flow_ghost(interior: vec4f, at: Neighbour) -> vec4f {
  return mirrored(interior, at, flow_end(at, at.offset > 0), flow_end(at, at.offset < 0));
}
