version: 1
title: Rayleigh–Bénard convection
description: A layer that is heated from below overturns in plumes. With a viscosity of 0.001, Ra = 10⁶ and Pr = 1.
source: After Rayleigh (1916)
units: Lengths are in heights of the layer, speeds in that of free fall, and heat in the difference between the plates.
mach: 0
gamma: 2
viscosity: 0.001
force: [0, heat]
grid:
  cells: [256, 86]
  upper: [3, 1]
sides:
  yLower: { type: no-slip, tracers: { heat: 0.5 } }
  yUpper: { type: no-slip, tracers: { heat: -0.5 } }
initial:
  density: 1
  velocity: [0, 0]
tracers:
  heat:
    initial: 0.5 - y + 0.01*sin(pi*y)*(sin(2*pi*x) + cos(10*pi*x/3 + 1) + 0.5*sin(2*pi*x/3))
    diffusivity: 0.001
time:
  end: 20
