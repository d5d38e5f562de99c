// The yardstick of the benchmark: copies one f32 field, one value an invocation.
// #include common/invocation

const COUNT: u32 = FROM_HOST;

@group(0) @binding(0) var<storage, read> original: array<f32>;
@group(0) @binding(1) var<storage, read_write> copy: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let i = number_of(invocation);
  if (i < COUNT) { copy[i] = original[i]; }
}
