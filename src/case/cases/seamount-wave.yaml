version: 1
title: Wave over a seamount
description: A low wave crosses a lake, slows over a hill that nearly reaches the surface, and bends round it.
source: After LeVeque (1998), with a smooth wave
units: Lengths are in depths of the lake, and speeds in that of its waves.
equations: shallow-water
gravity: 1
bed: 0.8*exp(-5*(x - 0.9)^2 - 50*(y - 0.5)^2)
grid:
  cells: [240, 120]
  upper: [2, 1]
sides:
  xLower: { type: outflow, surface: 1, absorb: true }
  xUpper: { type: outflow, surface: 1, absorb: true }
  yLower: wall
let:
  wave: 0.005*exp(-((x - 0.25)/0.06)^2)
initial:
  surface: 1 + wave
  velocity: [wave, 0]
time:
  end: 1.3
  acousticCfl: 0.8
