// Shortens several lists of partial sums at once, which lie one after the other and may be of any lengths.
// #include common/invocation

@group(0) @binding(0) var<storage, read> partialSums: array<vec4f>;
// For each sum, the entries from x up to y.
@group(0) @binding(1) var<storage, read> spans: array<vec2u>;
@group(0) @binding(2) var<storage, read_write> folded: array<vec4f>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = number_of(invocation);
  if (number >= arrayLength(&folded)) { return; }
  var sum = vec4f();
  for (var i = spans[number].x; i < spans[number].y; i++) { sum += partialSums[i]; }
  folded[number] = sum;
}
