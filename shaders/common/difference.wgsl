// The central difference. WGSL cannot pass a function, so the including kernel says what is differenced by defining
//
//     fn differenced(at: Neighbour) -> vec4f
//
// #include common/sides
// #include common/stencil

// Δx · D f along `axis`, for the four fields of `differenced` at once. The compiler drops those that are not used.
fn central_difference(site: Site, axis: i32) -> vec4f {
  var sum = vec4f();
  for (var j = 0; j < REACH; j++) { // unrolled
    sum += DERIVATIVE[j] * (differenced(neighbour(site, axis, j + 1)) - differenced(neighbour(site, axis, -j - 1)));
  }
  return sum;
}
