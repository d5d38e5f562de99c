// The first half of an iteration over terrain, in two passes: β Dz, and then the operator times z with the two dot products.
// #include common/difference
// #include generated/sums
// #include pressure/equation
// #include terrain/fields

const PRECONDITIONED_BY_FOURIER: bool = FROM_HOST;

@group(0) @binding(0) var<storage, read> slope: array<f32>;
@group(0) @binding(1) var<storage, read> residual: array<f32>;
// What the Fourier solve has left, and after the second pass z.
@group(0) @binding(2) var<storage, read_write> search: array<f32>;
@group(0) @binding(3) var<storage, read_write> product: array<f32>;

fn preconditioned(i: i32) -> f32 {
  return select(0.0, search[i], PRECONDITIONED_BY_FOURIER) + pushes[LOCAL_PARTS + i] * residual[i];
}

fn differenced(at: Neighbour) -> vec4f {
  return vec4f(pressure_ghost(preconditioned(at.index), at));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn weigh_gradient(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != ITERATING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      pushes[axis * CELL_COUNT + site.index] = pushes[WEIGHTS + site.index] * settings.inverseWidths[axis] * central_difference(site, axis).x;
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != ITERATING) { return; }
  let factor = factors();
  var sums = vec2f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    let z = preconditioned(i);
    let w = select(factor.sigma * slope[i] * z - factor.laplacian * push_divergence(site), 0.0, is_skipped(i));
    search[i] = z;
    product[i] = w;
    sums += z * vec2f(residual[i], w);
  }
  leave_sums(invocation, strip, vec4f(sums, 0.0, 0.0));
}
