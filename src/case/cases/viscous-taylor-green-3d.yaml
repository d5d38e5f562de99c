version: 1
title: Viscous Taylor–Green vortex in 3D
description: The vortices turn turbulent, and viscosity takes their energy. The Reynolds number is 1/viscosity.
source: Case C3.5 of the High-Order CFD Workshop; Wang and others (2013)
units: Lengths are in wavelengths over 2π, and speeds in the greatest at the start.
mach: 1.0e-3
gamma: 1.4
viscosity: 0.000625
grid:
  cells: [32, 32, 32]
  upper: [6.283185307179586, 6.283185307179586, 6.283185307179586]
initial:
  pressureDeviation: (cos(2*x) + cos(2*y))*(cos(2*z) + 2)/16
  velocity:
    - sin(x)*cos(y)*cos(z)
    - -cos(x)*sin(y)*cos(z)
    - 0
scheme:
  order: high
time:
  end: 10
