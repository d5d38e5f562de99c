version: 1
title: Oscillating cylinder
description: >-
  A cylinder goes to and fro in still fluid, and leaves a pair of vortices in each stroke. At Re = 100 and a
  Keulegan–Carpenter number of 5, its force fits Morison's formula with the drag and added-mass coefficients 2.09 and 1.45.
source: Dütsch, Durst, Becker and Lienhart (1998)
units: Lengths are in diameters, and speeds in the cylinder's greatest.
mach: 0
gamma: 2
viscosity: 0.01
grid:
  lower: [-15, -15]
  upper: [15, 15]
  boundary: wall
  focus: { lower: [-1.5, -0.75], upper: [1.5, 0.75], spacing: 0.05, growth: 1.15 }
let:
  period: 5
bodies:
  cylinder:
    distance: circle(0, 0, 0.5)
    motion: { translate: [period/(2*pi)*cos(2*pi*t/period), 0] }
initial:
  density: 1
  velocity: [0, 0]
time:
  end: 20
