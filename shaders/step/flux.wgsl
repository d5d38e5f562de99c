// The Rusanov flux of the explicit part, F = (q⊗q/ρ, 0). Its dissipation acts on σ too.
// #include common/gas
// #include common/grid

// Through the face between two cells, from their states and how these rise across them.
fn face_flux(left: vec4f, leftRise: vec4f, right: vec4f, rightRise: vec4f, axis: i32) -> vec4f {
  let minus = left + 0.5 * leftRise;
  let plus = right - 0.5 * rightRise;
  let speedMinus = component(minus.xyz, axis) / density(minus.w);
  let speedPlus = component(plus.xyz, axis) / density(plus.w);
  let halfAlpha = max(abs(speedMinus), abs(speedPlus));
  return vec4f(0.5 * (speedMinus * minus.xyz + speedPlus * plus.xyz), 0.0) - halfAlpha * (plus - minus);
}
