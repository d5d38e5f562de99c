import { energies } from '../analysis/helmholtz';
import { errorTable } from '../analysis/norms';
import { largestMagnitude } from '../common/field';
import { divergence } from '../cpu/collocated/differences';
import { atLeast, atMost, heldTo, within } from './claims';
import { square, type Chapter, type Snapshot } from './lab';

export const asymptotics: Chapter = {
  title: 'Asymptotic preservation and accuracy',
  introduction:
    'Asymptotic preservation (AP): as ε falls, the scheme on a fixed grid becomes one for the incompressible equations. Asymptotic accuracy (AA): in the wave system, data in the well-prepared space stay there. From other data, the incompressible and the acoustic part of the energy are each conserved.',
  async investigate(lab) {
    const vortex = (mach: number): Promise<Snapshot> => lab.solve('travelling-vortex', { mach, ...square(40) });
    const limit = await vortex(0);
    const low = await vortex(1e-1);
    const lower = await vortex(1e-2);
    const lowest = await vortex(1e-6);
    const distance = ({ fields }: Snapshot): number => errorTable(fields, limit.fields).l2.u1;

    const waves = (cells: number, more = {}): Promise<Snapshot> =>
      lab.solve('advected-waves', { ...square(cells), ...more });
    const coarse = await waves(40);
    const fine = await waves(80);
    // At a low ε the tableau would remove any sound that arose, so the steps must also resolve it once.
    const prepared = [await waves(40, { project: true, mach: 1e-3 }), await waves(40, { project: true })];
    const error = ({ fields, exact }: Snapshot): number => errorTable(fields, exact!).l1.u1;
    const shares = prepared
      .map((snapshot) => energies(snapshot, snapshot.fields))
      .map(({ acoustic, total }) => acoustic / total);
    const split = energies(fine, fine.fields);
    const exact = energies(fine, { ...fine.fields, ...fine.exact });
    return {
      claims: [
        ...heldTo(
          'paper',
          'Section 6.2',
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
        ),
        ...heldTo(
          'paper',
          'Section 6.3',
          atMost('AA: the acoustic share of the energy, from well-prepared data', Math.max(...shares), 1e-12),
        ),
        ...heldTo(
          'exact',
          'A sound wave and a vortex in a stream',
          within('The incompressible energy on 80²', split.incompressible, exact.incompressible, 0.005),
          within('The acoustic energy on 80²', split.acoustic, exact.acoustic, 0.005),
          atLeast(
            'The order of the wave system in L¹(u₁), from 40² to 80²',
            Math.log2(error(coarse) / error(fine)),
            1.9,
          ),
        ),
      ],
    };
  },
};
