version: 1
title: Advected waves
description: In the linear wave system a sound wave and a vortex ride the stream, and pass through each other unchanged.
source: The equations of Arun and Samantaray, section 2.2
units: Lengths are in sides of the box. Sound has the speed 1/ε.
equations: wave
mach: 0.5
# With these two the speed of sound is 1/mach.
gamma: 1
referenceDensity: 1
advection: [1, 1]
grid:
  cells: [64, 64]
let:
  a: 2*pi*(x - t)
  b: 2*pi*(y - t)
  # Its velocity is of order mach, so that the data are well prepared as mach goes to 0.
  sound: 'mach == 0 ? 0 : 0.4*sin(a + 2*b - 2*pi*sqrt(5)*t/mach)'
initial: &waves
  densityDeviation: sound
  velocity:
    - 0.3*sin(a)*cos(b) + mach*sound/sqrt(5)
    - -0.3*cos(a)*sin(b) + 2*mach*sound/sqrt(5)
exact: *waves
time:
  end: 0.25
