// The case tidal-basin, for Basilisk.
#include "grid/cartesian.h"
#include "saint-venant.h"
#include "report.h"

#define PERIOD 44712.
#define MANNING 0.025
#define TIDE (sin(2.*pi*t/PERIOD)*(1. - exp(-cube(2.*t/PERIOD))))

h[left] = dirichlet(TIDE - zb[]);
eta[left] = dirichlet(TIDE);
u.n[left] = neumann(0.);

int main(int argc, char ** argv) {
  N = atoi(argv[1]);
  L0 = 20000.;
  G = 9.81;
  run();
}

event init (i = 0) {
  foreach() {
    double shelf = 20. + 10.*cos(pi*x/20000.);
    double channel = 30.*exp(-sq((y - 10000. - 3000.*sq(sin(pi*x/15000.)))/2000.) - pow(x/18000., 4.));
    double bank = 16.*exp(-(sq(x - 9000.) + sq(y - 5500.))/sq(2000.));
    zb[] = bank - shelf - channel;
    h[] = TIDE - zb[];
  }
  clock_of_steps = timer_start();
}

event friction (i++) {
  foreach() {
    double slowing = 1. + dt*G*sq(MANNING)*norm(u)/pow(h[], 4./3.);
    foreach_dimension()
      u.x[] /= slowing;
  }
}

event finish (t = 1.125*PERIOD) {
  report(i, u.x);
}
