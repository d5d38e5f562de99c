// Conjugate gradients round the V-cycle, in the form of Chronopoulos and Gear, which needs one sum over the grid an iteration.
// #include common/active-strip
// #include common/control
// #include elliptic/levels
// #include generated/sums
// #include reductions/maxima

@group(0) @binding(0) var<storage, read_write> solution: array<f32>;
// The operator times the cycle's answer; the search direction, and the operator times that.
@group(0) @binding(1) var<storage, read_write> product: array<f32>;
@group(0) @binding(2) var<storage, read_write> direction: array<f32>;
@group(0) @binding(3) var<storage, read_write> directionProduct: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn measure(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != ITERATING) { return; }
  var sums = vec4f();
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let own = levels[slot(FINEST, SEARCH, site.cell)];
    var applied = levels[slot(FINEST, DIAGONAL, site.cell)] * own;
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      applied += dot(weights_along(FINEST, site.cell, axis), own - search_along(FINEST, site.cell, axis));
    }
    product[site.index] = applied;
    sums += own * vec4f(levels[slot(FINEST, RESIDUAL, site.cell)], applied, 0.0, 0.0);
  }
  leave_sums(invocation, strip, sums);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn update(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != ITERATING) { return; }
  var largest = 0.0;
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let padded = index_among(CELLS, site.cell);
    var step = vec2f(levels[slot(FINEST, SEARCH, site.cell)], product[site.index]);
    var sum = 0.0;
    if (control.iterations > 1u) {
      step += control.beta * vec2f(direction[site.index], directionProduct[site.index]);
      sum = solution[padded];
    }
    let inverse = levels[slot(FINEST, INVERSE, site.cell)];
    let residual = levels[slot(FINEST, RESIDUAL, site.cell)] - control.alpha * step.y;
    direction[site.index] = step.x;
    directionProduct[site.index] = step.y;
    solution[padded] = sum + control.alpha * step.x;
    store_residual(FINEST, site.cell, residual, inverse);
    largest = max(largest, abs(residual) * inverse);
  }
  raise(RESIDUAL_SIZE, largest);
  finish_maxima(invocation);
}
