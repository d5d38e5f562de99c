version: 1
title: Cylinder in an open stream
description: >-
  A stretched grid puts the far-field sides 30 diameters away. At Re = 100 the published mean drag coefficient is 1.33,
  and the Strouhal number 0.164. With let.reynolds=40 the wake is steady, and the drag coefficient 1.50.
source: After Posdziech and Grundmann (2007)
units: Lengths are in diameters, and speeds in that of the stream.
mach: 0
gamma: 2
viscosity: 1/reynolds
grid:
  lower: [-30, -30]
  upper: [30, 30]
  focus: { lower: [-0.75, -0.75], upper: [2.5, 0.75], spacing: 0.0625, growth: 1.14 }
let:
  reynolds: 100
  # A push sideways starts the shedding at once. Below Re = 47 there is none to start.
  push: 0.5*(reynolds > 47)
sides:
  xLower: { type: farfield, velocity: [1, 0] }
  xUpper: { type: farfield, velocity: [1, 0] }
  yLower: { type: farfield, velocity: [1, 0] }
  yUpper: { type: farfield, velocity: [1, 0] }
bodies:
  cylinder: { distance: 'circle(0, 0, 0.5)' }
initial:
  density: 1
  velocity: [1, push*exp(-(x - 1.5)^2 - y^2)]
time:
  end: 300
  until: steady
