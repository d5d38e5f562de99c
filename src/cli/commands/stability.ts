import { existsSync } from 'node:fs';
import { join, parse } from 'node:path';
import { appendixCoefficients } from '../../analysis/appendix';
import { amplificationAtInfinity, growthPerStep, largestStableCfl, type WaveSetting } from '../../analysis/stability';
import { resolveTableau } from '../../case/coefficients';
import { namesTableauFile } from '../../case/schema';
import { formatNumber } from '../../common/format';
import type { LinePlot } from '../../render/plot/line-plot';
import { orderConditions, orderOf } from '../../scheme/order-conditions';
import { isStifflyAccurate } from '../../scheme/tableau';
import { parseTableau, parseTableauFile } from '../../case/tableau-file';
import { readTextFile } from '../../runtime/disk';
import { chooseFolder, writePng, type OutputOptions } from '../support/files';
import { parseNumbers } from '../support/lists';
import { formatTable, printResult, type PrintOptions } from '../support/print';

interface Options extends OutputOptions, PrintOptions {
  mach: string;
  dimensions: string;
  reconstruction: WaveSetting['reconstruction'];
}

const PICTURE = 'stability.png';

const tidy = (value: number): number => (Math.abs(value) < 1e-13 ? 0 : value);

export async function stability(argument: string, options: Options): Promise<void> {
  const choice =
    existsSync(argument) || namesTableauFile(argument)
      ? parseTableauFile(await readTextFile(argument), argument)
      : parseTableau(argument);
  const tableau = resolveTableau({ scheme: { tableau: choice } });
  const machs = parseNumbers('mach', options.mach).sort((a, b) => a - b);
  const stem = parse(argument).name;
  const name = typeof choice === 'string' ? stem : choice.name!;
  const folder = await chooseFolder(`${stem}-stability`, [PICTURE], options);

  const dimensions = Number(options.dimensions);
  const { reconstruction } = options;
  const limits = machs.map((mach) => {
    const growth = growthPerStep({ tableau, dimensions, reconstruction, mach });
    const cfl = largestStableCfl(growth);
    return { mach, cfl, growthAbove: growth(1.1 * cfl) };
  });
  const facts = {
    tableau: name,
    order: orderOf(tableau),
    type: tableau.implicit.a[0][0] === 0 ? 'CK' : 'A',
    stifflyAccurate: isStifflyAccurate(tableau),
    rInfinity: tidy(amplificationAtInfinity(tableau)),
    conditions: orderConditions(tableau),
    b: appendixCoefficients(tableau) ?? null,
  };
  const setting = `the wave system in ${dimensions}D, flow along the diagonal, slopes ${reconstruction}`;
  const series = [{ label: '', x: machs, y: limits.map(({ cfl }) => cfl), marked: true }];
  const y = { label: 'CFL', lowest: 0, highest: 1.15 * Math.max(0.1, ...series[0].y) };
  const plot: LinePlot = {
    kind: 'line-plot',
    title: 'Largest stable CFL number',
    x: { label: 'ε', logarithmic: true },
    y,
    series,
  };
  const picture = await writePng(join(folder, PICTURE), { title: name, subtitle: setting, rows: [[plot]] });

  const shown = facts.conditions.filter(({ order }) => order <= facts.order + 1);
  printResult(options, { ...facts, dimensions, reconstruction, limits, files: [picture] }, [
    formatTable([
      ['Order', facts.order === 3 ? '3 or more' : String(facts.order)],
      ['Type', facts.type],
      ['Globally stiffly accurate', facts.stifflyAccurate ? 'yes' : 'no'],
      ['R(∞)', formatNumber(facts.rInfinity)],
    ]),
    formatTable([
      ['Order', 'Holds', 'Value', 'Condition'],
      ...shown.map((each) => [
        String(each.order),
        each.holds ? 'yes' : 'no',
        formatNumber(tidy(each.value), 6),
        each.formula,
      ]),
    ]),
    facts.b
      ? `The appendix's coefficients, as printed. Their signs do not decide stability; the table below does.\n${formatTable(Object.entries(facts.b).map(([key, value]) => [key, formatNumber(tidy(value))]))}`
      : "The appendix's coefficients are written for at most three stages.",
    `The largest stable CFL number of ${setting}\n${formatTable([['ε', 'CFL', 'Growth a step at 1.1 times that'], ...limits.map(({ mach, cfl, growthAbove }) => [formatNumber(mach), cfl.toFixed(3), growthAbove.toExponential(1)])])}`,
    `Picture: ${picture}`,
  ]);
}
