version: 1
title: Cylindrical explosion
description: A dense disc is squeezed by an inflow and throws out a circular shock.
source: Arun and Samantaray, section 7.3
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 1
gamma: 1
referenceDensity: 1
grid:
  cells: [100, 100]
  lower: [-1, -1]
  upper: [1, 1]
  boundary: [periodic, periodic]
let:
  r: hypot(x, y)
  inflow: 'r < 1e-15 ? 0 : max(0, 1 - r)*(1 - exp(-16*r^2))/r'
initial:
  densityDeviation: r <= 0.5
  momentum:
    - -inflow*x
    - -inflow*y
scheme:
  tableau: jin222
  reconstruction: cweno
time:
  end: 0.24
