version: 1
title: Kolmogorov flow
description: A steady force drives stripes of shear, which buckle and then never settle.
source: After Meshalkin and Sinai (1961), forced at wave number 4 as by Chandler and Kerswell (2013)
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 1.0e-4
gamma: 2
viscosity: 0.01
force: [sin(4*y), 0]
grid:
  cells: [96, 96]
  upper: [6.283185307179586, 6.283185307179586]
initial:
  densityDeviation: 0
  velocity:
    - sin(4*y) + 0.05*cos(3*y + 2)
    - 0.1*sin(x) + 0.05*cos(2*x + 1)
time:
  end: 20
