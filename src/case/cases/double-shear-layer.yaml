version: 1
title: Double shear layer
description: Two thin shear layers roll up into vortices, and draw ever finer threads between them.
source: Bell, Colella and Glaz (1989)
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 1.0e-4
gamma: 2
grid:
  cells: [128, 128]
initial:
  densityDeviation: 0
  velocity:
    - tanh(30*(0.25 - abs(y - 0.5)))
    - 0.05*sin(2*pi*x)
time:
  end: 1.6
