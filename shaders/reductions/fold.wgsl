// Shortens the list of partial sums, until one invocation can add up what is left.
// #include common/invocation

// Both are multiples of the number of sublattices, so that their sums stay apart.
let FROM_COUNT: u32 = FROM_HOST;
let TO_COUNT: u32 = FROM_HOST;

@group(0) @binding(0) var<storage, read> partialSums: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> folded: array<vec4f>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let first = number_of(invocation);
  if (first >= TO_COUNT) { return; }
  var sum = vec4f();
  for (var i = first; i < FROM_COUNT; i += TO_COUNT) { sum += partialSums[i]; }
  folded[first] = sum;
}
