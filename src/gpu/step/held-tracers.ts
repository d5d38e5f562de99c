import { range, sum } from 'd3-array';
import { variesInTime } from '../../model/formulas';
import { heldValues, holdingWalls, type HoldingWall } from '../../model/held-tracers';
import type { Problem } from '../../scheme/problem';
import { stageTimes } from '../../scheme/tableau';
import { writeFields } from '../device/transfer';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';
import type { Clock } from '../formulas/clock';
import { FormulaKernel } from '../formulas/kernel';
import { holdingTask } from '../formulas/side-tasks';

/** In the uniform's table of sides. */
const TRACERS_A_SIDE = 8;

/** What shaders/common/held-tracers.wgsl needs: the diffusivities, and the values that the walls hold in each stage. */
export class HeldTracers {
  private readonly walls: HoldingWall[];
  private readonly held: GPUBuffer | null;
  private readonly formulas: { wall: HoldingWall; kernel: FormulaKernel }[];

  constructor(
    workspace: Workspace,
    private readonly problem: Problem,
    clock: Clock,
  ) {
    const stages = range(problem.tableau.explicit.b.length);
    const walls = (this.walls = holdingWalls(problem));
    this.held = walls.length > 0 ? workspace.allocate('held tracers', 4 * stages.length * this.valuesIn(walls)) : null;
    for (const wall of walls) {
      heldValues(problem, wall, 0).forEach((values, i) =>
        stages.forEach((stage) =>
          writeFields(workspace.device, this.held!, [values], 4 * this.startOf(stage, wall, i)),
        ),
      );
    }
    this.formulas = walls
      .filter(({ holding }) => variesInTime(holding.formulas))
      .map((wall) => ({ wall, kernel: new FormulaKernel(workspace, problem, clock, holdingTask(problem, wall)) }));
  }

  /** What must run at the start of a step. */
  dispatches(): Dispatch[] {
    return this.formulas.map(({ wall, kernel }) =>
      kernel.evaluate(
        stageTimes(this.problem.tableau).map((share, stage) => ({ share, start: this.startOf(stage, wall) })),
        this.held!,
      ),
    );
  }

  bindingsAt(stage: number): Bindings {
    const { sides, diffusivities } = this.problem;
    const starts = sides.flat().flatMap(({ holding }) => {
      const wall = this.walls.find((each) => each.holding === holding);
      return range(TRACERS_A_SIDE).map((tracer) =>
        holding?.tracers.includes(tracer) ? this.startOf(stage, wall!, holding.tracers.indexOf(tracer)) : -1,
      );
    });
    return { held: this.held, diffusion: { diffusivities, starts, stride: this.valuesIn(this.walls) } };
  }

  private valuesIn(walls: HoldingWall[]): number {
    return sum(walls, ({ cells, holding }) => cells.length * holding.tracers.length);
  }

  /** Of the wall's tracer number `held`, among those that it holds. */
  private startOf(stage: number, wall: HoldingWall, held = 0): number {
    const { walls } = this;
    return stage * this.valuesIn(walls) + this.valuesIn(walls.slice(0, walls.indexOf(wall))) + held * wall.cells.length;
  }
}
