// The Rusanov flux of the explicit part, F = (q⊗q/ρ, 0). Its dissipation acts on σ too.
// #include common/gas

fn rusanov(minus: vec4f, plus: vec4f, axis: i32) -> vec4f {
  let speedMinus = minus[axis] / density(minus.w);
  let speedPlus = plus[axis] / density(plus.w);
  let halfAlpha = max(abs(speedMinus), abs(speedPlus));
  return vec4f(0.5 * (speedMinus * minus.xyz + speedPlus * plus.xyz), 0.0) - halfAlpha * (plus - minus);
}
