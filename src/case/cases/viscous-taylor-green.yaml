version: 1
title: Viscous Taylor–Green vortices
description: A lattice of vortices keeps its shape while viscosity wears it down, at a known rate.
source: Taylor (1923)
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 1.0e-6
gamma: 2
viscosity: 0.01
grid:
  cells: [64, 64]
let:
  decay: exp(-8*pi^2*viscosity*t)
# Exact for mach = 0.
initial: &lattice
  pressureDeviation: decay^2*(cos(4*pi*x) + cos(4*pi*y))/4
  velocity:
    - decay*sin(2*pi*x)*cos(2*pi*y)
    - -decay*cos(2*pi*x)*sin(2*pi*y)
exact: *lattice
time:
  end: 0.5
