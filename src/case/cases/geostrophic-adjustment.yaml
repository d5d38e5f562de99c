version: 1
title: Geostrophic adjustment
description: >-
  A mound of water on a rotating Earth sheds a ring of waves. The rest of it stays, held up by a current round it. The
  Rossby radius is 100 km.
source: After Rossby (1938)
units: Lengths are in metres, and times in seconds.
equations: shallow-water
gravity: 9.81
bed: -10
force: [f*v, -f*u]
grid:
  cells: [192, 192]
  lower: [-1.0e+6, -1.0e+6]
  upper: [1.0e+6, 1.0e+6]
let:
  f: 1.0e-4
probes:
  centre: [0, 0]
initial:
  surface: 0.25*(1 - tanh((hypot(x/1.5, y) - 1.0e5)/3.0e4))
  velocity: [0, 0]
scheme:
  preset: fast
time:
  end: 72000
  acousticCfl: 0.8
