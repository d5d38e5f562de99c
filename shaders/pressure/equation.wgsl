// The pressure equation of a stage, with τ = Δt a_kk:
//
//     ε² σ(π) − τ² D·D π = ε² σ̂ − D·(τ q̂ + Δt β qⁿ)
//
// Here σ̂ holds the implicit terms of the earlier stages too, as differences of stage values. Only those of a first
// stage that solves nothing cannot be written so; they are the term in β.
// #include common/settings

// From the stage's row of the implicit tableau: a_kk, and β.
struct Row {
  diagonal: f32,
  startWeight: f32,
}

@group(0) @binding(24) var<uniform> row: Row;

// The factors of the terms, scaled by the equation's diagonal so that every problem keeps to the range of f32.
struct Factors {
  sigma: f32,
  laplacian: f32,
  momentum: f32,
  startMomentum: f32,
}

fn factors() -> Factors {
  let tau = control.dt * row.diagonal;
  let diagonal = settings.machSquared / settings.referenceStiffness + tau * tau * settings.middleEigenvalue;
  let scaled = vec4f(settings.machSquared, tau * tau, tau, control.dt * row.startWeight) / diagonal;
  return Factors(scaled.x, scaled.y, scaled.z, scaled.w);
}

// Jacobi's diagonal, where σ′(π) = `slope`. The middle of the Laplacian's spectrum damps it just enough at ε = 0.
fn diagonal(factor: Factors, slope: f32) -> f32 {
  return factor.sigma * slope + factor.laplacian * settings.middleEigenvalue;
}
