// Each invocation walks along a strip of cells, which spreads its fixed costs over them. src/gpu/step/strips.ts cuts them.
// #include common/grid
// #include common/invocation

// The number of strips along each axis.
let STRIPS: vec3i = FROM_HOST;
// A strip has STRIP_LENGTH cells along STRIP_AXIS, which lie STRIP_STEP apart: 2 keeps it on one sublattice.
const STRIP_AXIS: i32 = FROM_HOST;
let STRIP_LENGTH: i32 = FROM_HOST;
const STRIP_STEP: i32 = FROM_HOST;
// The cells along STRIP_AXIS, which may count some ghosts.
let STRIP_BOUND: i32 = FROM_HOST;
// Its cells abreast, along x.
const STRIP_WIDTH: i32 = FROM_HOST;

struct Strip {
  // False for the invocations that only fill up the last workgroup. Their strips are empty.
  exists: bool,
  // Its place among the strips.
  place: vec3i,
  first: Site,
  // Its bound along STRIP_AXIS.
  end: i32,
}

fn strip_of(invocation: Invocation) -> Strip {
  let number = number_of(invocation);
  let strips = vec3u(STRIPS);
  let place = vec3i(place_among(strips, number));
  var cell = place * vec3i(STRIP_WIDTH, 1, 1);
  cell[STRIP_AXIS] = place[STRIP_AXIS] / STRIP_STEP * STRIP_STEP * STRIP_LENGTH + place[STRIP_AXIS] % STRIP_STEP;
  let end = min(cell[STRIP_AXIS] + STRIP_STEP * STRIP_LENGTH, STRIP_BOUND);
  let exists = number < strips.x * strips.y * strips.z;
  return Strip(exists, place, site_at(cell), select(0, end, exists));
}

fn within(strip: Strip, site: Site) -> bool {
  return site.cell[STRIP_AXIS] < strip.end;
}

fn next(site: Site) -> Site {
  var moved = site;
  moved.cell[STRIP_AXIS] += STRIP_STEP;
  moved.index += STRIP_STEP * STRIDES[STRIP_AXIS];
  return moved;
}
