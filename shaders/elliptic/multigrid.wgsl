// The V-cycle of src/cpu/elliptic/multigrid.ts. A sweep takes one colour at a time, so that no cell changes while a neighbour reads it.
// #include common/control
// #include common/invocation
// #include common/tiles
// #include elliptic/levels

// Whether there may be four colours; and the one that a dispatch sweeps.
const HAS_SEAMS: bool = FROM_HOST;
const COLOUR: i32 = FROM_HOST;
// An invocation walks so many cells along y.
const ROWS: i32 = FROM_HOST;
// The level that a dispatch starts on.
let OWN_LEVEL: i32 = FROM_HOST;
const CHILDREN = 1 << u32(DIM);

struct Hierarchy {
  cells: array<vec4i, 40>,
  spans: array<vec4i, 40>,
  // Of each `Pairing`. The third says where its part of `ratios` starts.
  pairedFrom: array<vec4i, 40>,
  pairs: array<vec4i, 40>,
  firstRatios: array<vec4i, 40>,
  coarsest: i32,
  grounding: f32,
}

@group(0) @binding(0) var<uniform> hierarchy: Hierarchy;
@group(0) @binding(1) var<storage, read> ratios: array<f32>;
@group(0) @binding(2) var<storage, read_write> coarseDiagonals: array<f32>;

fn level_of(number: i32) -> Level {
  return Level(hierarchy.cells[number].xyz, hierarchy.cells[number].w, hierarchy.spans[number].xyz, hierarchy.spans[number].w);
}

fn coarse_slot(level: Level, place: vec3i) -> i32 {
  return slot(level, 0, place) - level_of(1).first;
}

fn diagonal_of(level: Level, place: vec3i) -> f32 {
  if (level.first == 0) { return levels[slot(level, DIAGONAL, place)]; }
  return coarseDiagonals[coarse_slot(level, place)];
}

fn walks_in(size: vec3i) -> i32 {
  return size.x * ((size.y + ROWS - 1) / ROWS) * size.z;
}

// The block that has every second cell along x.
fn half_of(level: Level) -> vec3i {
  return vec3i((level.cells.x + 1) / 2, level.cells.yz);
}

// The first place of a walk in xyz, and the y at which it ends in w: 0 if a block of this `size` has fewer walks.
fn walk_in(size: vec3i, number: i32) -> vec4i {
  let walks = (size.y + ROWS - 1) / ROWS;
  let row = number / size.x;
  let z = select(0, row / walks, DIM == 3);
  let y = (row - z * walks) * ROWS;
  return vec4i(number - row * size.x, y, z, select(0, min(size.y, y + ROWS), y < size.y && z < size.z));
}

fn colour_of(level: Level, place: vec3i) -> i32 {
  let isSeam = WRAPS & (place == level.cells - 1) & (place > vec3i()) & ((place & vec3i(1)) == vec3i());
  return (dot(place, vec3i(1)) & 1) + select(0, 2 * (dot(vec3i(isSeam), vec3i(1)) & 1), HAS_SEAMS);
}

// Whether the sweep on the way down comes to each of a cell's two neighbours before it.
fn come_before(level: Level, place: vec3i, axis: i32, colour: i32) -> vec2<bool> {
  if (!HAS_SEAMS) { return vec2(colour == 1); }
  let lower = colour_of(level, beside_among(level.cells, place, axis, -1));
  return vec2(lower, colour_of(level, beside_among(level.cells, place, axis, 1))) < vec2(colour);
}

struct Pairing {
  first: vec3i,
  pairs: vec3i,
}

fn pairing_of(number: i32) -> Pairing {
  return Pairing(hierarchy.pairedFrom[number].xyz, hierarchy.pairs[number].xyz);
}

fn first_child(pairing: Pairing, place: vec3i) -> vec3i {
  return place + clamp(place - pairing.first, vec3i(), pairing.pairs);
}

// A ghost cell has a ghost for its parent, and so gets none.
fn correction_of(coarse: Level, pairing: Pairing, place: vec3i) -> f32 {
  return levels[slot(coarse, SEARCH, place - clamp((place - pairing.first + 1) >> vec3u(1), vec3i(), pairing.pairs))];
}

// One walk of a sweep. On the way up, the cells that the sweep has yet to come to
// lack the coarse level's correction, and on the way down they count as 0.
fn relax(number: i32, walkNumber: i32, colour: i32, isOnWayUp: bool) {
  let level = level_of(number);
  let coarse = level_of(number + 1);
  let pairing = pairing_of(number + 1);
  let walk = walk_in(half_of(level), walkNumber);
  let rows = active_rows(walk.x, walk.yw, vec2i(2, 1) * level.spans.xy);
  for (var y = rows.x; y < rows.y; y++) {
    let place = vec3i(2 * walk.x + ((y + walk.z + colour) & 1), y, walk.z);
    if (place.x >= level.cells.x || colour_of(level, place) != colour) { continue; }
    var sum = levels[slot(level, RESIDUAL, place)];
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let weights = weights_along(level, place, axis);
      let areBefore = come_before(level, place, axis, colour);
      var values = select(vec2f(), search_along(level, place, axis), areBefore | vec2(isOnWayUp));
      if (isOnWayUp && colour > 0) {
        let lower = correction_of(coarse, pairing, beside_among(level.cells, place, axis, -1));
        values += select(vec2f(), vec2f(lower, correction_of(coarse, pairing, beside_among(level.cells, place, axis, 1))), areBefore);
      }
      sum += dot(weights, values);
    }
    levels[slot(level, SEARCH, place)] = sum * levels[slot(level, INVERSE, place)];
  }
}

// One walk over the next coarser level, which gets its equation and its residual. After a sweep, a cell's residual is what
// the neighbours that came after it have changed.
fn coarsen(number: i32, walkNumber: i32) {
  let fine = level_of(number);
  let coarse = level_of(number + 1);
  let pairing = pairing_of(number + 1);
  let firstRatios = hierarchy.firstRatios[number + 1].xyz;
  let walk = walk_in(coarse.cells, walkNumber);
  let rows = active_rows(walk.x, walk.yw, coarse.spans.xy);
  for (var y = rows.x; y < rows.y; y++) {
    let place = vec3i(walk.x, y, walk.z);
    let first = first_child(pairing, place);
    let last = first_child(pairing, place + 1) - 1;
    var residual = 0.0;
    var diagonal = 0.0;
    // Chrome does not clear a variable in each turn of a loop unless it is given a value.
    var outer = array<vec2f, DIM>();
    for (var k = 0; k < CHILDREN; k++) {
      let child = first + vec3i(k & 1, (k >> 1) & 1, k >> 2);
      if (any(child > last)) { continue; }
      let own = diagonal_of(fine, child);
      var whole = own;
      for (var axis = 0; axis < DIM; axis++) { // unrolled
        let weights = weights_along(fine, child, axis);
        residual += dot(weights, select(search_along(fine, child, axis), vec2f(), come_before(fine, child, axis, colour_of(fine, child))));
        outer[axis] += select(vec2f(), weights, vec2(child[axis]) == vec2(first[axis], last[axis]));
        whole += weights.x + weights.y;
      }
      diagonal += own + select(0.0, hierarchy.grounding * whole, number == 0);
    }
    var whole = diagonal;
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let own = firstRatios[axis] + place[axis];
      // A ring of one cell has no face.
      let weights = select(vec2f(ratios[own], ratios[own + 1]) * outer[axis], vec2f(), WRAPS[axis] && coarse.cells[axis] == 1);
      store_weights(coarse, place, axis, weights);
      whole += weights.x + weights.y;
    }
    coarseDiagonals[coarse_slot(coarse, place)] = diagonal;
    _ = store_inverse_and_residual(coarse, place, whole, residual);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sweep_down(invocation: Invocation) {
  if (control.phase == ITERATING) { relax(OWN_LEVEL, i32(number_of(invocation)), COLOUR, false); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn descend(invocation: Invocation) {
  if (control.phase == ITERATING) { coarsen(OWN_LEVEL, i32(number_of(invocation))); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sweep_up(invocation: Invocation) {
  if (control.phase == ITERATING) { relax(OWN_LEVEL, i32(number_of(invocation)), COLOUR, true); }
}

// The small levels take less time than their dispatches would, so one workgroup does them all.
@compute @workgroup_size(WORKGROUP_SIZE)
fn small_levels(invocation: Invocation) {
  if (control.phase != ITERATING) { return; }
  const APART = i32(WORKGROUP_SIZE);
  for (var number = OWN_LEVEL; number < hierarchy.coarsest; number++) {
    for (var colour = 1; colour < level_of(number).colours; colour++) {
      for (var walk = i32(invocation.thread); walk < walks_in(half_of(level_of(number))); walk += APART) { relax(number, walk, colour, false); }
      storageBarrier();
    }
    for (var walk = i32(invocation.thread); walk < walks_in(level_of(number + 1).cells); walk += APART) { coarsen(number, walk); }
    storageBarrier();
  }
  for (var number = hierarchy.coarsest - 1; number >= OWN_LEVEL; number--) {
    for (var colour = level_of(number).colours - 1; colour >= 0; colour--) {
      for (var walk = i32(invocation.thread); walk < walks_in(half_of(level_of(number))); walk += APART) { relax(number, walk, colour, true); }
      storageBarrier();
    }
  }
}
