// The push of src/model/terrain.ts, as in src/cpu/push.ts. The including kernel defines `pushing_sigma(index)`.
// #include common/sides
// #include common/stencil
// #include generated/cells

// Whether γ = 2. The push is then a product, which loses no digits.
const IS_WATER_LIKE: bool = FROM_HOST;

fn potential(own: f32, rest: f32, sigma: f32) -> f32 {
  return pressure_over(rest, sigma) + rest_stiffness(rest) * sigma * ((own - rest) / rest);
}

fn push_along(site: Site, axis: i32) -> f32 {
  let own = rest_at(site.index);
  var sum = 0.0;
  for (var j = 0; j < REACH; j++) { // unrolled
    let behind = neighbour(site, axis, -j - 1);
    let ahead = neighbour(site, axis, j + 1);
    let sigmas = vec2f(pressure_ghost(pushing_sigma(behind.index), behind), pressure_ghost(pushing_sigma(ahead.index), ahead));
    if (IS_WATER_LIKE) {
      sum += DERIVATIVE[j] * settings.referenceStiffness / settings.referenceDensity * inertia_over(own, 0.5 * (sigmas.x + sigmas.y)) * (sigmas.y - sigmas.x);
    } else {
      sum += DERIVATIVE[j] * (potential(own, rest_at(ahead.index), sigmas.y) - potential(own, rest_at(behind.index), sigmas.x));
    }
  }
  return component(settings.inverseWidths, axis) * sum;
}
