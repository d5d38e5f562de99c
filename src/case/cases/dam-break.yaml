version: 1
title: Dam break
description: Deep water falls into shallow. A bore runs ahead and a rarefaction back, as the exact solution says.
source: The solution of Stoker (1957)
units: Lengths are in depths of the shallow side, and speeds in that of its waves.
# Shallow water is γ = 2 with ε² = 2/g, and here g = 1.
mach: 1.4142135623730951
gamma: 2
grid:
  cells: [500]
  lower: [-5]
  upper: [5]
  boundary: [wall]
let:
  left: 3
  right: 1
  g: 2/mach^2
  # The middle depth h solves 2(√left − √h) = (h − right) G, with G² = (1/h + 1/right)/2. Each line improves G.
  G1: sqrt((1/right + 2/(left + right))/2)
  G2: sqrt((1/right + (G1/(sqrt(1 + G1*(2*sqrt(left) + G1*right)) - 1))^2)/2)
  G3: sqrt((1/right + (G2/(sqrt(1 + G2*(2*sqrt(left) + G2*right)) - 1))^2)/2)
  G4: sqrt((1/right + (G3/(sqrt(1 + G3*(2*sqrt(left) + G3*right)) - 1))^2)/2)
  G5: sqrt((1/right + (G4/(sqrt(1 + G4*(2*sqrt(left) + G4*right)) - 1))^2)/2)
  middle: ((sqrt(1 + G5*(2*sqrt(left) + G5*right)) - 1)/G5)^2
  cLeft: sqrt(g*left)
  cMiddle: sqrt(g*middle)
  bore: 2*(cLeft - cMiddle)*middle/(middle - right)
  # The wave speed behind the bore: it falls through the rarefaction.
  c: 't == 0 ? cLeft : min(cLeft, max(cMiddle, (2*cLeft - x/t)/3))'
# Exact until a wave reaches a wall.
initial: &stoker
  density: 'x < bore*t ? c^2/g : right'
  velocity:
    - 'x < bore*t ? 2*(cLeft - c) : 0'
exact: *stoker
scheme:
  reconstruction: cweno
  shocks: true
time:
  end: 2
  acousticCfl: 0.45
