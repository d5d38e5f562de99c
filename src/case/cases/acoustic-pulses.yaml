version: 1
title: Colliding acoustic pulses
description: Two strong pulses of sound meet, pass through each other, and steepen as they go.
source: After Klein (1995), for the isentropic equations
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 0.1
gamma: 1.4
grid:
  cells: [400]
  lower: [-1]
  upper: [1]
let:
  pulse: 1 - cos(2*pi*x)
initial:
  density: 0.955 + mach/2*pulse
  velocity:
    - -sign(x)*sqrt(gamma)*pulse
scheme:
  reconstruction: cweno
time:
  end: 0.08
  acousticCfl: 0.45
