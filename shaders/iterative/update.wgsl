// The second half of an iteration, in the form of Chronopoulos and Gear: a new direction, and a move of π and σ along it.
// #include iterative/search

@group(0) @binding(0) var<storage, read> slope: array<f32>;
@group(0) @binding(1) var<storage, read> product: array<f32>;
// The direction p (x), and the operator times p (y).
@group(0) @binding(2) var<storage, read_write> direction: array<vec2f>;
@group(0) @binding(3) var<storage, read_write> pi: array<f32>;
@group(0) @binding(4) var<storage, read_write> sigma: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != ITERATING) { return; }
  let factor = factors();
  // Over terrain the residual is taken up only at the end.
  let taken = select(uptake(factor), 0.0, HAS_TERRAIN);
  var sizes = vec2f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    var p = vec2f(search[i], product[i]);
    if (control.beta != 0.0) { p += control.beta * direction[i]; }
    direction[i] = p;
    let moved = control.alpha * p;
    let r = residual[i] - moved.y;
    let before = sigma[i];
    let sigmaSlope = slope[i];
    let change = sigmaSlope * moved.x;
    if (!HAS_TERRAIN) { pi[i] += moved.x; }
    sigma[i] = before + (change - taken * moved.y);
    store_residual(i, r, factor, sigmaSlope);
    sizes = max(sizes, vec2f(abs(r), factor.sigma * gas_law_error(before, change, change)));
  }
  raise(RESIDUAL_SIZE, sizes.x);
  raise(GAS_LAW_ERROR, sizes.y);
  finish_maxima(invocation);
}
