version: 1
title: Flapping foil
description: >-
  A foil heaves and pitches as a fish's tail does. Its vortices turn the other way from those behind a cylinder, and
  drive a jet between them. The drag is then negative: thrust.
units: Lengths are in chords, and speeds in that of the stream.
mach: 0
gamma: 2
viscosity: 1/reynolds
grid:
  lower: [-10, -10]
  upper: [15, 10]
  focus: { lower: [-0.15, -0.7], upper: [3.5, 0.7], spacing: 0.04, growth: 1.2 }
let:
  reynolds: 500
  # In chords, and in degrees.
  heave: 0.3
  pitch: 25
  frequency: 0.6
  phase: 2*pi*frequency*t
sides:
  xLower: { type: farfield, velocity: [1, 0] }
  xUpper: { type: farfield, velocity: [1, 0] }
  yLower: { type: farfield, velocity: [1, 0] }
  yUpper: { type: farfield, velocity: [1, 0] }
bodies:
  foil:
    distance: naca(15, 0, 0, 1, 0)
    motion: { translate: [0, heave*cos(phase)], rotate: pitch*sin(phase), about: [0.3, 0] }
initial:
  density: 1
  velocity: [1, 0]
time:
  end: 12
