// Schäfer and Turek's steady cylinder, for Basilisk with embedded boundaries.
#include "grid/multigrid.h"
#include "embed.h"
#include "navier-stokes/centered.h"
#include "report.h"

#define HEIGHT 0.41

face vector face_viscosity[];

static double parabola(double height) {
  return 4.*0.3*height*(HEIGHT - height)/sq(HEIGHT);
}

u.n[left] = dirichlet(parabola(y));
u.t[left] = dirichlet(0.);
p[left] = neumann(0.);
pf[left] = neumann(0.);
u.n[right] = neumann(0.);
p[right] = dirichlet(0.);
pf[right] = dirichlet(0.);
u.t[top] = dirichlet(0.);
u.t[bottom] = dirichlet(0.);
u.n[embed] = dirichlet(0.);
u.t[embed] = dirichlet(0.);

int main(int argc, char ** argv) {
  N = 2*atoi(argv[1]);
  dimensions(2, 1);
  size(2.*HEIGHT);
  mu = face_viscosity;
  run();
}

event properties (i++) {
  foreach_face()
    face_viscosity.x[] = 1e-3*fm.x[];
}

event init (t = 0) {
  solid(cs, fs, hypot(x - 0.2, y - 0.2) - 0.05);
  foreach()
    u.x[] = cs[] ? parabola(y) : 0.;
  clock_of_steps = timer_start();
}

event finish (t = 4) {
  coord pressure, friction;
  embed_force(p, u, mu, &pressure, &friction);
  drag = pressure.x + friction.x;
  report(i, u.x);
}
