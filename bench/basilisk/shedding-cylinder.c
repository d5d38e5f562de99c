// A cylinder of diameter 1 in an open stream at Re = 100, for Basilisk with embedded boundaries on an adaptive quadtree.
#include "grid/quadtree.h"
#include "embed.h"
#include "navier-stokes/centered.h"
#include "report.h"

#define REYNOLDS 100.
#define COARSEST_LEVEL 4
// In diameters. The slip walls of a box half as wide take up nearly all the error that is allowed.
#define LEAST_WIDTH 128.

face vector face_viscosity[];
static int finest_level;
static double velocity_tolerance;
static FILE * history;

u.n[left] = dirichlet(1.);
p[left] = neumann(0.);
pf[left] = neumann(0.);
u.n[right] = neumann(0.);
p[right] = dirichlet(0.);
pf[right] = dirichlet(0.);
u.n[embed] = dirichlet(0.);
u.t[embed] = dirichlet(0.);

int main(int argc, char ** argv) {
  int cells_across = atoi(argv[1]);
  finest_level = ceil(log2(LEAST_WIDTH*cells_across));
  // On 8 cells across it is that of Basilisk's Karman example. The wake must be refined along with the body.
  velocity_tolerance = 0.24/cells_across;
  size((double)(1 << finest_level)/cells_across);
  origin(-L0/2., -L0/2.);
  N = 1 << COARSEST_LEVEL;
  mu = face_viscosity;
  run();
}

event properties (i++) {
  foreach_face()
    face_viscosity.x[] = fm.x[]/REYNOLDS;
}

// The push sideways is that of the case open-cylinder. The first mesh resolves it, and the body.
event init (t = 0) {
  refine(level < finest_level && hypot(x, y) < 1. + 2.*Delta);
  refine(level < finest_level - 1 && hypot(x - 1.5, y) < 3. + 2.*Delta);
  solid(cs, fs, hypot(x, y) - 0.5);
  foreach() {
    u.x[] = cs[] ? 1. : 0.;
    u.y[] = cs[] ? 0.5*exp(-sq(x - 1.5) - sq(y)) : 0.;
  }
  history = fopen("history.csv", "w");
  fputs("time,cylinder.forceX,cylinder.forceY\n", history);
  clock_of_steps = timer_start();
}

event record (i++) {
  coord pressure, friction;
  embed_force(p, u, mu, &pressure, &friction);
  fprintf(history, "%.9g,%.9g,%.9g\n", t, pressure.x + friction.x, pressure.y + friction.y);
}

event adapt (i++) {
  adapt_wavelet({cs, u}, (double[]){1e-2, velocity_tolerance, velocity_tolerance}, finest_level, COARSEST_LEVEL);
}

event finish (t = 40) {
  fclose(history);
  report_figures(i);
}
