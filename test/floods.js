import { describe, expect, test } from 'vitest';
import { builtInCase } from '../src/case/built-in';
import { InputError } from '../src/common/errors';
import { blobSource } from '../src/io/bytes';
import { centres } from '../src/model/grid';
import { BackendSimulation, prepare } from '../src/simulation';
import { dryLand, FREE } from './flood-cases';
import { total } from './open-cases';
import { esriText, loadWater } from './raster-cases';
import { largest, solve } from './support';

const G = 9.81;

/** As a share of all the water that there has been. */
export function imbalanceOf({ volume }) {
  return Math.abs(volume.initial + volume.in - volume.out - volume.final) / (volume.initial + volume.in);
}

/** Floods whose answers are known, on one back end. `verify` has the classic ones. */
export function describeFloods(backends, kind) {
  const run = (definition) => solve(definition, backends[kind]);

  test(`the marks of a dam break are those of Ritter's solution, on the ${kind}`, async () => {
    const { fields, grid } = await run(builtInCase('dry-dam-break', { arrivalDepth: 0.2 }));
    const [places, sound] = [[...centres(grid, 0)], Math.sqrt(G)];
    const errorsBetween = (from, to, field, exactAt) =>
      places.flatMap((x, cell) => (x > from && x < to ? field[cell] / exactAt(x) - 1 : []));
    const arrivalAt = (x) => x / (2 * sound - 3 * Math.sqrt(0.2 * G));
    expect(largest(errorsBetween(0.6, 1.1, fields.arrivalTime, arrivalAt))).toBeLessThan(0.03);
    expect(largest(errorsBetween(0.5, 2, fields.maxDepth, (x) => (2 * sound - x / 0.6) ** 2 / (9 * G)))).toBeLessThan(
      0.03,
    );
    expect(largest(errorsBetween(-1, -0.3, fields.maxSpeed, (x) => (2 * (sound + x / 0.6)) / 3))).toBeLessThan(0.03);
    const hazardAt = (x) => ((2 * sound - x / 0.6) ** 2 * 2 * (sound + x / 0.6)) / (27 * G);
    expect(largest(errorsBetween(0.5, 2, fields.maxHazard, hazardAt))).toBeLessThan(0.03);
    expect(largest(fields.maxSpeed)).toBeLessThan(2 * sound);
    expect([fields.arrivalTime[0], fields.arrivalTime[399], fields.maxSurface[399]]).toEqual([0, NaN, NaN]);
  });

  test(`no film on the shore of Thacker's bowl outruns a free fall, on the ${kind}`, async () => {
    const { fields } = await run(builtInCase('thacker-bowl', { 'grid.cells': [24, 24], 'time.end': 2 }));
    expect(largest(fields.maxSpeed)).toSatisfy((speed) => speed > 0.7 && speed < Math.sqrt(0.7 ** 2 + 2 * G * 0.225));
  });

  describe(`sides, on the ${kind}`, () => {
    test('a discharge is shared by conveyance between a channel and its rougher plain, and leaves freely', async () => {
      const conveyances = [(20 * 2 ** (5 / 3)) / 0.03, (40 * 0.5 ** (5 / 3)) / 0.06];
      const [channel, plain] = conveyances.map((conveyance) => conveyance * Math.sqrt(1e-3));
      const { history, fields } = await run(
        dryLand([8, 6], [800, 60], {
          bed: '-x/1000 + 1.5*(y > 20)',
          manning: 'y > 20 ? 0.06 : 0.03',
          sides: { xLower: { type: 'inflow', discharge: channel + plain }, xUpper: FREE },
          initial: { surface: '1.7 - x/1000' },
          sections: {
            channel: [
              [0, 0],
              [0, 20],
            ],
            plain: [
              [0, 20],
              [0, 60],
            ],
            back: [
              [700, 60],
              [400, 30],
              [500, 0],
            ],
          },
          time: { end: 5000 },
        }),
      );
      const passed = ['channel', 'plain', 'back'].map((name) => history[`${name}.discharge`].at(-1));
      [channel, plain, -channel - plain].forEach((exact, i) => expect(passed[i] / exact).toBeCloseTo(1, 2));
      expect(largest(fields.depth.map((depth, cell) => depth - (cell < 16 ? 2 : 0.5)))).toBeLessThan(0.005);
    });

    test('a free side lets no water in, and drains a pond alike in long steps and in short ones', async () => {
      const pond = { manning: 0.03, sides: { xUpper: FREE }, initial: { surface: 1 }, time: { end: 600 } };
      const pumped = { bed: 'x/1000', springs: { pump: { at: [500], discharge: -0.2 } } };
      expect((await run(dryLand([20], [1000], { ...pond, ...pumped }))).fields.volume.in).toBe(0);
      const drained = async (maxStep) =>
        (await run(dryLand([20], [1000], { ...pond, bed: '-x/1000', time: { end: 600, maxStep } }))).fields.volume.out;
      expect((await drained(600)) / (await drained(4))).toBeCloseTo(1, 1);
    });

    test('a rating curve holds the surface at which it passes the river', async () => {
      const rating = [
        [100, 0],
        [101, 1],
        [102, 3],
      ];
      const sides = { xLower: { type: 'inflow', discharge: 2 }, xUpper: { type: 'outflow', rating } };
      const { fields } = await run(dryLand([10], [100], { bed: 100, manning: 0.02, sides, time: { end: 900 } }));
      expect(fields.surface[9]).toBeCloseTo(101.5, 2);
    });

    test('a sea that stands over dry ground from the start pours onto it, no faster than its waves', async () => {
      const sides = { xLower: { type: 'outflow', surface: 2 } };
      const { fields } = await run(dryLand([50], [1000], { sides, time: { end: 100 } }));
      const [overWeir, critical] = [4 / 3, 2].map((depth) => Math.sqrt(G * depth ** 3));
      expect(fields.volume.in / 100).toSatisfy((discharge) => discharge > overWeir && discharge < critical);
      expect(largest(fields.maxDepth)).toBeLessThan(2);
    });

    test('a flood that comes late, and from nothing, is not missed', async () => {
      const sides = { xLower: { type: 'inflow', discharge: '2*exp(-((t - 3000)/100)^2)' } };
      const { fields } = await run(dryLand([50], [1000], { manning: 0.03, sides, time: { end: 3500 } }));
      expect((20 * total(fields.depth)) / (200 * Math.sqrt(Math.PI))).toBeCloseTo(1, 3);
    });

    test('a tide floods a dry flat up to its own height, but not the hollow behind a bank', async () => {
      const sides = { xLower: { type: 'outflow', surface: '-cos(pi*min(1, t/3000))' } };
      const flat = { bed: 'x < 150 ? x/100 - 0.5 : x < 160 ? 1.1 : 0', manning: 0.03, sides, time: { end: 4000 } };
      const { depth, bed } = (await run(dryLand([20], [200], flat))).fields;
      expect(largest(depth.slice(0, 15).map((own, cell) => own + bed[cell] - 1))).toBeLessThan(0.005);
      expect(largest(depth.slice(15))).toBe(0);
    });
  });

  describe(`supplies, on the ${kind}`, () => {
    const tray = (more) =>
      dryLand([5, 4], [50, 40], { bed: '3000 + x/100', manning: 0.03, time: { end: 600 }, ...more });

    test('rain and a spring give their integrals', async () => {
      const { fields } = await run(
        tray({
          series: {
            storm: [
              [0, 0],
              [200, 1e-4],
              [600, 0],
            ],
          },
          rain: 'storm*(y < 20)',
          springs: { well: { at: [45, 35], discharge: 't/600' } },
        }),
      );
      for (const volume of [100 * total(fields.depth), fields.volume.in]) expect(volume / 330).toBeCloseTo(1, 5);
    });

    test('the ground soaks up the water that there is, and no more', async () => {
      const { fields } = await run(tray({ initial: { surface: 'max(bed, 3000.3)' }, rain: -1e-3 }));
      expect(largest(fields.depth)).toBeLessThan(1e-7);
      expect(fields.volume.out / (400 * (0.25 + 0.15 + 0.05))).toBeCloseTo(1, 5);
    });

    test.each([1, -1])(
      'a culvert under a road passes a stream in the direction %i by the law of an orifice',
      async (sign) => {
        const [from, to] = [50 - 15 * sign, 50 + 15 * sign].map((x) => [x]);
        const { fields, history } = await run(
          dryLand([10], [100], {
            bed: '5*(abs(x - 50) < 10)',
            manning: 0.05,
            sides: { xLower: { type: 'inflow', discharge: 1 }, xUpper: { type: 'outflow', surface: 2 } },
            culverts: { pipe: { from, to, area: 0.5 } },
            initial: { surface: 'max(bed, 2)' },
            time: { end: 400 },
          }),
        );
        expect((fields.surface[3] - fields.surface[6]) * 2 * G * (0.6 * 0.5) ** 2).toBeCloseTo(1, 1);
        expect(history['pipe.discharge'].at(-1)).toBeCloseTo(sign, 1);
        expect([fields.maxDepth[4], fields.maxDepth[5]]).toEqual([0, 0]);
      },
    );
  });

  test.each([0.4, 4, 40])(`a river %f m deep spills over a dry bank, on the ${kind}`, async (depth) => {
    const river = { bed: `x < 20 ? 0.3 - ${depth} : 0`, sides: { xLower: { type: 'outflow', surface: 0.3 } } };
    const { fields } = await run(
      dryLand([60], [120], { ...river, initial: { surface: '0.3*(x < 20)' }, time: { end: 25 } }),
    );
    // From Ritter's discharge, if the river is no deeper than the water on the bank, to that of a weir.
    const overWeir = 25 * Math.sqrt(G * 0.2 ** 3);
    expect((2 * total(fields.depth.slice(10))) / overWeir).toSatisfy((share) => share > 0.54 && share < 1.15);
  });

  test.each([1, 3])(`an embankment of %i cells is a broad-crested weir, on the ${kind}`, async (cells) => {
    const { fields } = await run(
      dryLand([24], [240], {
        bed: `3*(x > 100)*(x < ${100 + 10 * cells})`,
        manning: 0.01,
        sides: { xLower: { type: 'inflow', discharge: 1 }, xUpper: { type: 'outflow', surface: 1.5 } },
        initial: { surface: 'max(bed, x < 100 ? 3 : 1.5)' },
        time: { end: 600 },
      }),
    );
    expect(Math.abs((fields.surface[7] - 3) / (1.5 * Math.cbrt(1 / G)) - 1)).toBeLessThan(0.1);
  });

  describe(`a levee within a cell, on the ${kind}`, () => {
    const text = esriText([100, 10], (column) => (column === 51 ? 12 : 10), [0, 0], 1);
    const folder = {
      open: (name, use) =>
        name === 'plain.asc' ? use(blobSource(new Blob([text]))) : Promise.reject(new InputError(name)),
    };
    async function behindLevee(more) {
      const definition = await loadWater(
        { bed: 'plain.asc', grid: { cells: [10, 1] }, manning: 0.01, ...more },
        folder,
      );
      const simulation = await BackendSimulation.start(prepare(definition), backends[kind]);
      await simulation.run();
      return simulation.readFields().finally(() => simulation.dispose());
    }

    test('holds water up to its crest', async () => {
      const fields = await behindLevee({
        initial: { surface: 'x < 60 ? 11.99 : bed' },
        time: { end: 100, maxStep: 5 },
      });
      expect([largest(fields.maxDepth.slice(6)), largest(fields.maxSpeed)]).toEqual([0, 0]);
    });

    test('is a broad-crested weir above that', async () => {
      const sides = { xLower: { type: 'inflow', discharge: 5 }, xUpper: FREE };
      const fields = await behindLevee({ sides, initial: { depth: '2*(x < 50)' }, time: { end: 400 } });
      expect((fields.surface[3] - 12) / (1.5 * Math.cbrt(0.5 ** 2 / G))).toBeCloseTo(1, 1);
    });
  });
}
