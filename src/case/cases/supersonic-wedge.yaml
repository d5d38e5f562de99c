version: 1
title: Supersonic wedge
description: A stream at Mach 2.5 meets a ramp of 15°, and turns through an oblique shock.
source: The jump conditions of the isentropic equations
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 1
gamma: 1.4
grid:
  cells: [180, 120]
  upper: [1.5, 1]
let:
  speed: 2.5*sqrt(gamma)/mach
  ramp: 15*pi/180
sides:
  xLower: { type: inflow, velocity: [speed, 0] }
  xUpper: outflow
  yUpper: outflow
bodies:
  wedge: { distance: y*cos(ramp) - (x - 0.25)*sin(ramp) }
initial:
  density: 1
  velocity: [speed, 0]
scheme:
  shocks: true
time:
  end: 1.3
