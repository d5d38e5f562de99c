// After a step, finds the tiles that the next one must work on. See src/gpu/staggered/tiles.ts.
// #include common/control
// #include common/invocation
// #include common/tiles
// #include staggered/read-flow for flow

// The count of a tile that water may enter from outside, and that from which one is at rest.
const FED: i32 = FROM_HOST;
const RESTING: i32 = FROM_HOST;

@group(0) @binding(0) var<storage, read> flow: array<f32>;
// For each tile, the steps in a row that have ended with it dry.
@group(0) @binding(1) var<storage, read_write> drySteps: array<i32>;
@group(0) @binding(2) var<storage, read_write> chosen: array<u32>;

fn tile_of(number: i32) -> vec2i {
  return vec2i(number % TILES.x, number / TILES.x);
}

fn has_water(place: vec3i) -> bool {
  let values = vec4f(flow_density(place), flow[at(OWED, place)], flow_velocity(0, place), flow_velocity(1, place));
  return fraction_of(place) > 0.0 && any(values != vec4f());
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn forget(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (number < TILES.x * TILES.y) { drySteps[number] = min(drySteps[number], 0); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn find_water(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (control.phase != STEPPING || number >= TILES.x * TILES.y) { return; }
  if (drySteps[number] == FED || !is_active(tile_of(number))) { return; }
  var isWet = false;
  for (var k = 0; k < (1i << (2u * TILE_SHIFT)) && !isWet; k++) {
    let place = (tile_of(number) << vec2u(TILE_SHIFT)) + vec2i(k % (1i << TILE_SHIFT), k >> TILE_SHIFT);
    isWet = has_water(vec3i(min(place, CELLS.xy - 1), 0));
  }
  drySteps[number] = select(min(drySteps[number] + 1, RESTING), 0, isWet);
}

// An invocation sets 32 bits.
@compute @workgroup_size(WORKGROUP_SIZE)
fn choose(invocation: Invocation) {
  let word = i32(number_of(invocation));
  if (control.phase != STEPPING || 32 * word >= TILES.x * TILES.y) { return; }
  var bits = 0u;
  for (var bit = 0; bit < 32; bit++) {
    for (var k = 0; k < 9; k++) {
      let beside = clamp(tile_of(32 * word + bit) + vec2i(k % 3, k / 3) - 1, vec2i(), TILES.xy - 1);
      bits |= u32(drySteps[beside.x + TILES.x * beside.y] < RESTING) << u32(bit);
    }
  }
  chosen[word] = bits;
}
