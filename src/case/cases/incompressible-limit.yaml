version: 1
title: Incompressible limit
description: A lattice of vortices moves along the diagonal, as an exact solution of the incompressible equations does.
source: Arun and Samantaray, section 7.2
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 1.0e-6
gamma: 2
referenceDensity: 1
grid:
  cells: [40, 40]
  lower: [0, 0]
  upper: [1, 1]
  boundary: [periodic, periodic]
let:
  a: 2*pi*(x - t)
  b: 2*pi*(y - t)
initial:
  densityDeviation: 0
  velocity: &lattice
    - 1 - 2*cos(a)*sin(b)
    - 1 + 2*sin(a)*cos(b)
# Exact for mach = 0.
exact:
  pressureDeviation: -cos(2*a) - cos(2*b)
  velocity: *lattice
time:
  end: 3
