version: 1
title: Circular dam break
description: A column of water collapses in a tank. Its bore spreads, and comes back from the walls.
units: Lengths are in metres, and times in seconds.
# Shallow water is γ = 2 with ε² = 2/g, and here g = 9.81.
mach: 0.45152364098573
gamma: 2
grid:
  cells: [160, 160]
  lower: [-20, -20]
  upper: [20, 20]
  boundary: [wall, wall]
initial:
  density: 'hypot(x, y) < 2.5 ? 2.5 : 0.5'
  velocity: [0, 0]
scheme:
  reconstruction: cweno
  shocks: true
time:
  end: 10
  acousticCfl: 0.45
