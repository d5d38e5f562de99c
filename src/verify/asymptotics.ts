import { energies } from '../analysis/helmholtz';
import { errorTable } from '../analysis/norms';
import { largestMagnitude } from '../common/field';
import { divergence } from '../cpu/differences';
import { atLeast, atMost, square, type Chapter, type Snapshot } from './lab';

export const asymptotics: Chapter = {
  title: 'Asymptotic preservation and accuracy',
  introduction:
    'AP: as ε falls, the scheme on a fixed grid becomes one for the incompressible equations. AA: in the wave system, data in the well-prepared space stay there, and the energy splits into an incompressible and an acoustic part.',
  async investigate(lab) {
    const vortex = (mach: number): Promise<Snapshot> => lab.solve('travelling-vortex', { mach, ...square(40) });
    const [limit, low, lower, lowest] = [await vortex(0), await vortex(1e-1), await vortex(1e-2), await vortex(1e-6)];
    const distance = ({ fields }: Snapshot): number => errorTable(fields, limit.fields).l2.u1;

    const waves = (cells: number, more = {}): Promise<Snapshot> =>
      lab.solve('advected-waves', { ...square(cells), ...more });
    const [coarse, fine, prepared] = [await waves(40), await waves(80), await waves(40, { project: true, mach: 1e-3 })];
    const error = ({ fields, exact }: Snapshot): number => errorTable(fields, exact!).l1.u1;
    const [split, still] = [coarse, prepared].map((snapshot) => energies(snapshot, snapshot.fields));
    return {
      claims: [
        atMost(
          'AP: the distance from the solution for ε = 0, at ε = 1e-2 over that at 1e-1',
          distance(lower) / distance(low),
          0.1,
        ),
        atMost('AP: that distance at ε = 1e-6', distance(lowest), 1e-6),
        atMost(
          'AP: max |D·u| at ε = 1e-6',
          largestMagnitude(divergence(lowest, lowest.fields.velocity, 'velocity')),
          2e-5,
        ),
        atMost('AA: the acoustic share of the energy, from well-prepared data', still.acoustic / still.total, 1e-12),
        atMost(
          '|E − E_in − E_ac| / E, with sound',
          Math.abs(1 - (split.incompressible + split.acoustic) / split.total),
          1e-12,
        ),
        atLeast('The order of the wave system in L¹(u₁), from 40² to 80²', Math.log2(error(coarse) / error(fine)), 1.9),
      ],
    };
  },
};
