// What the kernels of the pressure solve over terrain share: see `TERRAIN_SOLVE` in src/scheme/iterative-solve.ts.
// #include common/control
// #include common/sides
// #include common/stencil
// #include common/strip

// It starts with one field an axis: the push, or within an iteration β Dz. Then come β = ρ/ρ₀, and what the preconditioner adds
// for each unit of a cell's own residual.
@group(0) @binding(5) var<storage, read_write> pushes: array<f32>;
const WEIGHTS = DIM * CELL_COUNT;
const LOCAL_PARTS = WEIGHTS + CELL_COUNT;

// Of the first fields. They are a change of the momentum, which a side mirrors with the opposite sign to the pressure.
fn push_divergence(site: Site) -> f32 {
  var sum = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let own = neighbour(site, axis, 0);
    let lower = Rule(-pressure_end(own, false).a, vec4f());
    let upper = Rule(-pressure_end(own, true).a, vec4f());
    for (var j = 0; j < REACH; j++) { // unrolled
      let behind = neighbour(site, axis, -j - 1);
      let ahead = neighbour(site, axis, j + 1);
      let change = mirrored(vec4f(pushes[axis * CELL_COUNT + ahead.index]), ahead, upper, lower) - mirrored(vec4f(pushes[axis * CELL_COUNT + behind.index]), behind, lower, upper);
      sum += settings.inverseWidths[axis] * DERIVATIVE[j] * change.x;
    }
  }
  return sum;
}
