version: 1
title: Flow over a bump
description: >-
  A stream turns supercritical over a bump, and falls back through a hydraulic jump at x = 11.67.
source: Goutal and Maurel (1997)
units: Lengths are in metres, and times in seconds.
equations: shallow-water
gravity: 9.81
bed: max(0, 0.2 - 0.05*(x - 10)^2)
grid:
  cells: [400]
  upper: [25]
# With 1.53 and 0.66 it stays supercritical, and with 4.42 and 2 it is subcritical throughout.
let:
  discharge: 0.18
  outlet: 0.33
sides:
  xLower: { type: inflow, momentum: [discharge] }
  xUpper: { type: outflow, depth: outlet }
initial:
  surface: outlet
  velocity: [0]
scheme:
  shocks: true
time:
  end: 150
