// Shares a discharge out over a side, as in src/mesh/conveyance.ts. One workgroup takes the side.
// #include common/control
// #include common/invocation
// #include staggered/read-flow for latest
// #include staggered/roughness
// #include staggered/side-memory

const LEVEL_ITERATIONS: i32 = FROM_HOST;
const LEAST_ROUGHNESS: f32 = FROM_HOST;
const MOMENTS: i32 = FROM_HOST;
const THREADS = i32(WORKGROUP_SIZE);

struct Side {
  axis: i32,
  inwards: f32,
  firstOpenFace: i32,
  faceCount: i32,
  // One that is open, from which to read the mean momentum.
  givenFace: i32,
  ratingRows: i32,
}

struct Reach {
  cell: i32,
  aperture: f32,
  bed: f32,
}

@group(0) @binding(0) var<storage, read> latest: array<f32>;
@group(0) @binding(1) var<uniform> side: Side;
@group(0) @binding(2) var<storage, read> reaches: array<Reach>;
// Its heights count from the lowest bed on the side.
@group(0) @binding(4) var<storage, read> rating: array<vec2f>;

var<workgroup> parts: array<vec3f, THREADS>;

// The sums of x and y over the workgroup, and the least z.
fn gathered(thread: i32, own: vec3f) -> vec3f {
  parts[thread] = own;
  workgroupBarrier();
  var whole = parts[0];
  for (var k = 1; k < THREADS; k++) { whole = vec3f(whole.xy + parts[k].xy, min(whole.z, parts[k].z)); }
  workgroupBarrier();
  return whole;
}

fn conveyance(reach: Reach, level: f32) -> f32 {
  let depth = level - reach.bed;
  return select(0.0, pow(depth, 5.0 / 3.0), depth > 0.0) / max(LEAST_ROUGHNESS, roughness_in(site_of(reach.cell).cell));
}

fn rated_at(level: f32) -> f32 {
  var row = 0;
  while (row + 2 < side.ratingRows && rating[row + 1].x <= level) { row++; }
  let rise = rating[row + 1] - rating[row];
  return max(0.0, rating[row].y + rise.y * (level - rating[row].x) / rise.x);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  if (control.phase != STEPPING) { return; }
  let thread = i32(invocation.thread);
  var mean = 0.0;
  for (var moment = 0; moment < MOMENTS; moment++) { mean = max(mean, side.inwards * given_on(moment, side.firstOpenFace + side.givenFace, side.axis)); }
  let wanted = max(1e-30, mean * f32(side.faceCount) * inverseSqrt(settings.gravity));

  var own = vec3f(0.0, 0.0, 1e30);
  for (var i = thread; i < side.faceCount; i += THREADS) {
    let reach = reaches[i];
    if (reach.aperture == 0.0) { continue; }
    let depth = latest_density(site_of(reach.cell).cell);
    own = vec3f(own.xy + reach.aperture * depth * depth * vec2f(reach.bed + depth, 1.0), min(own.z, reach.bed + pow(wanted / reach.aperture, 2.0 / 3.0)));
  }
  let found = gathered(thread, own);
  let ofWater = found.x / max(found.y, 1e-30);
  var critical = found.z;
  for (var k = 0; k < LEVEL_ITERATIONS; k++) {
    var passed = vec3f();
    for (var i = thread; i < side.faceCount; i += THREADS) {
      let depth = max(0.0, critical - reaches[i].bed);
      passed += reaches[i].aperture * sqrt(depth) * vec3f(depth, 1.5, 0.0);
    }
    passed = gathered(thread, passed);
    critical -= (passed.x - wanted) / max(passed.y, 1e-30);
  }

  let level = max(ofWater, select(0.0, critical, mean > 0.0));
  var total = 0.0;
  for (var i = thread; i < side.faceCount; i += THREADS) { total += reaches[i].aperture * conveyance(reaches[i], level); }
  total = gathered(thread, vec3f(total)).x;
  let rated = select(0.0, -side.inwards * rated_at(ofWater), side.ratingRows > 0);
  for (var i = thread; i < side.faceCount; i += THREADS) {
    memory[FACTOR * OPEN_FACES + side.firstOpenFace + i] = select(0.0, f32(side.faceCount) * (conveyance(reaches[i], level) / total), total > 0.0);
    memory[RATED * OPEN_FACES + side.firstOpenFace + i] = rated;
  }
}
