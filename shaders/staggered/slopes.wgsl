// The slopes of a state of the grid as users are shown them: see src/cpu/shown.ts.
// #include common/stage

const OPEN_BELOW: vec3<bool> = FROM_HOST;
const OPEN_ABOVE: vec3<bool> = FROM_HOST;

fn is_beyond_opening(cell: vec3i) -> bool {
  return any((OPEN_BELOW & (cell < vec3i())) | (OPEN_ABOVE & (cell >= CELLS)));
}

fn stretches_at(site: Site) -> vec3f {
  return select(vec3f(1), exp2(doublings_in(site.cell)), IS_STRETCHED);
}

// Of the velocity in xyz and of σ in w, along `axis`.
fn slopes(site: Site, axis: i32) -> vec4f {
  var sum = vec4f();
  var run = 0.0;
  for (var towards = -1; towards <= 1; towards += 2) {
    let other = neighbour(site, axis, towards);
    if (is_in_body(site.index) || is_in_body(other.index) || is_beyond_opening(site.cell + towards * unit(axis))) { continue; }
    sum += f32(towards) * (flow_ghost(flow_in(other.index), other) - flow_in(site.index));
    sum.w += f32(towards) * (lift_at(other.index) - lift_at(site.index));
    run += 0.5 * (stretch_of(axis, site.cell) + stretch_of(axis, beside(site.cell, axis, towards)));
  }
  return component(settings.inverseWidths, axis) * sum / max(1.0, run);
}

fn divergence_at(site: Site) -> f32 {
  const AROUND = array(3, 9, 27)[DIM - 1];
  var sum = 0.0;
  var totals = 2.0 * stretches_at(site);
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    totals[axis] += stretch_of(axis, below(site.cell, axis)) + stretch_of(axis, above(site.cell, axis));
  }
  for (var k = 0; k < AROUND; k++) {
    let offset = select(vec3i(), vec3i(k % 3, k / 3 % 3, k / 9) - 1, vec3i(0, 1, 2) < vec3i(DIM));
    let cell = site.cell + offset;
    let image = select(clamp(cell, vec3i(), CELLS - 1), (cell + CELLS) % CELLS, WRAPS);
    let index = dot(image, STRIDES);
    if (is_in_body(index) || is_beyond_opening(cell)) { return 0.0; }
    // A wall turns the component across it.
    let velocity = select(vec3f(-1), vec3f(1), WRAPS | (image == cell)) * flow_in(index).xyz * select(1.0, density_in(index), HAS_TERRAIN);
    let smoothing = select(vec3f(1), (2.0 - abs(vec3f(offset))) * stretches_at(site_at(image)) / totals, vec3i(0, 1, 2) < vec3i(DIM));
    sum += dot(velocity * settings.inverseWidths, 2.0 * vec3f(offset) / totals * smoothing.yzx * smoothing.zxy);
  }
  return select(sum / select(1.0, density_in(site.index), HAS_TERRAIN), 0.0, WETS && density_in(site.index) == 0.0);
}
