version: 1
title: Backward-facing step
description: >-
  A channel doubles its height at a step, and the flow parts from the wall and meets it again. By the custom of this
  benchmark its Reynolds number is 2/viscosity.
source: After Armaly, Durst, Pereira and Schönung (1983)
units: Lengths are in heights of the step, and speeds in the mean at the inlet.
mach: 0
gamma: 2
viscosity: 0.01
grid:
  cells: [224, 32]
  lower: [-2, -1]
  upper: [12, 1]
let:
  parabola: 6*max(0, y)*(1 - y)
sides:
  xLower: { type: inflow, velocity: [parabola, 0] }
  xUpper: outflow
  yLower: no-slip
  yUpper: no-slip
bodies:
  step: { distance: 'box(-3, -2, 0, 0)' }
probes:
  bubble: [2, -0.8]
initial:
  density: 1
  velocity: [parabola, 0]
time:
  end: 50
