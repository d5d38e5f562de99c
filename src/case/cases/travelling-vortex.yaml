version: 1
title: Travelling vortex
description: A vortex drifts with the stream and keeps its shape, at every Mach number.
source: Arun and Samantaray, section 7.1, with the density that balances the swirl for γ = 2
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 1.0e-6
gamma: 2
referenceDensity: 1.9
grid:
  cells: [80, 80]
  lower: [0, 0]
  upper: [1, 1]
  boundary: [periodic, periodic]
let:
  drift: 0.6
  strength: 1.5
  # The offset from the centre of the vortex, which comes round every 1/drift.
  dx: mod(x - drift*t, 1) - 0.5
  dy: y - 0.5
  s: min(4*pi*hypot(dx, dy), pi)
  k: 2*cos(s) + 2*s*sin(s) + cos(2*s)/8 + s*sin(2*s)/4 + 0.75*s^2
  kEdge: 0.75*pi^2 - 15/8
  dip: 0.5*(strength/(4*pi))^2*(k - kEdge)*(s < pi)
  swirl: strength*(1 + cos(s))
initial: &vortex
  densityDeviation: dip
  velocity:
    - drift - swirl*dy
    - swirl*dx
exact: *vortex
time:
  end: 0.1
