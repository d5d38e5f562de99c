// Sums over the grid for real GPUs. A workgroup adds up its own strips, and leaves one sum for each sublattice. All of
// its invocations must call `leave_sums`.
// #include common/strip
// #include common/sublattices

@group(0) @binding(23) var<storage, read_write> partialSums: array<vec4f>;

// The sums are added in so many parts at once, for each sublattice.
const PARTS = 8u;

var<workgroup> stripSums: array<vec4f, WORKGROUP_SIZE>;
var<workgroup> stripSublattices: array<u32, WORKGROUP_SIZE>;

fn leave_sums(invocation: Invocation, strip: Strip, sums: vec4f) {
  const COUNT = u32(SUBLATTICES);
  let thread = invocation.thread;
  stripSums[thread] = sums;
  stripSublattices[thread] = u32(sublattice(strip.place));
  workgroupBarrier();
  var part = vec4f();
  for (var i = thread / COUNT; thread < PARTS * COUNT && i < WORKGROUP_SIZE; i += PARTS) {
    if (stripSublattices[i] == thread % COUNT) { part += stripSums[i]; }
  }
  workgroupBarrier();
  stripSums[thread] = part;
  workgroupBarrier();
  let group = number_of(invocation) / WORKGROUP_SIZE;
  if (thread >= COUNT || group * WORKGROUP_SIZE >= u32(STRIPS.x * STRIPS.y * STRIPS.z)) { return; }
  for (var i = 1u; i < PARTS; i++) { part += stripSums[i * COUNT + thread]; }
  partialSums[group * COUNT + thread] = part;
}
