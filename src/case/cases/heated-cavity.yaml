version: 1
title: Heated cavity
description: >-
  Air rises along a hot wall and sinks along a cold one. At Ra = 10⁵ the
  centre lines peak at u = 34.73 and v = 68.59, and the mean Nusselt number is 4.519.
source: de Vahl Davis (1983)
units: Lengths are in sides, times in side² over the diffusivity, and heat in the difference between the walls.
mach: 0
gamma: 2
viscosity: 0.71
force: [0, rayleigh*viscosity*heat]
grid:
  cells: [64, 64]
  boundary: no-slip
let:
  rayleigh: 1.0e+5
sides:
  xLower: { type: no-slip, tracers: { heat: 0.5 } }
  xUpper: { type: no-slip, tracers: { heat: -0.5 } }
initial:
  density: 1
  velocity: [0, 0]
tracers:
  heat: { initial: 0.5 - x, diffusivity: 1 }
time:
  end: 0.2
