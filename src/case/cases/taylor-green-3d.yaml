version: 1
title: Taylor–Green vortex in 3D
description: Large vortices stretch each other and break into ever smaller ones.
source: Taylor and Green (1937)
units: Lengths are in wavelengths over 2π, and speeds in the greatest at the start.
mach: 1.0e-3
gamma: 1.4
grid:
  cells: [32, 32, 32]
  upper: [6.283185307179586, 6.283185307179586, 6.283185307179586]
initial:
  pressureDeviation: (cos(2*x) + cos(2*y))*(cos(2*z) + 2)/16
  velocity:
    - sin(x)*cos(y)*cos(z)
    - -cos(x)*sin(y)*cos(z)
    - 0
time:
  end: 4
