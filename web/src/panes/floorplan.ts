// Where the datapath's parts go. Memories lie on one side of the stages, and the paths that lead backward on the other.
import type { Stage } from "../api";

export const [chip, line, heading, thickness, lane] = [22, 15, 26, 22, 15];
/** The thickness of a memory that is drawn as its lanes. */
export const laned = 46;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Instructions flow along the drawing: to the right if there is room, or else down. */
export class Layout {
  readonly down: boolean;
  /** Each memory's first and last stage, and its row. */
  readonly memories: { name: string; first: number; last: number; row: number }[] = [];
  /** Those that forwarding comes from, after the last stage. */
  readonly registers: string[];
  readonly paths: (Stage["bypasses"][number] & { source: number; target: number })[];
  /** The thickness of the row of memories next to the stages. */
  readonly firstRow: number;
  readonly gap: number;
  readonly length: number;
  readonly near: number;
  readonly far: number;

  constructor(
    readonly stages: Stage[],
    readonly width: number,
    hasLanes: boolean,
  ) {
    const names = stages.map(({ name }) => name);
    this.down = width / stages.length < 84;
    this.registers = [...new Set(stages.flatMap(({ bypasses }) => bypasses.map(({ from }) => from)))].filter(
      (from) => !names.includes(from),
    );
    this.paths = stages.flatMap(({ bypasses }, target) =>
      bypasses.map((path) => ({ ...path, target, source: [...names, ...this.registers].indexOf(path.from) })),
    );
    this.paths.sort((a, b) => a.source - a.target - (b.source - b.target));
    for (const name of new Set(stages.flatMap(({ ports }) => ports.map(({ memory }) => memory)))) {
      const uses = stages.map(({ ports }) => ports.some(({ memory }) => memory === name));
      const memory = { name, first: uses.indexOf(true), last: uses.lastIndexOf(true), row: 0 };
      while (this.memories.some(({ first, last, row }) => row === memory.row && first <= memory.last && memory.first <= last))
        memory.row++;
      this.memories.push(memory);
    }

    const most = (count: (stage: Stage) => number): number => Math.max(...stages.map(count));
    const slots = most((stage) => stage.slots);
    this.gap = this.down || width / stages.length < 120 ? 10 : 16;
    this.firstRow = hasLanes && !this.down ? laned : thickness;
    this.near = 8 + this.firstRow + Math.max(...this.memories.map(({ row }) => row)) * (thickness + 4) + (this.down ? 14 : 20);
    if (this.down) {
      this.length = heading + Math.ceil(slots / 2) * chip + 4;
      this.far = width - 12 - (this.paths.length + 1) * lane;
    } else {
      this.length = (width - 24 - this.registers.length * (thickness + this.gap) + this.gap) / stages.length - this.gap;
      this.far = this.near + heading + most((stage) => stage.slots * chip + stage.wires.length * line) + 4;
    }
  }

  get height(): number {
    return this.down ? this.start(this.stages.length + this.registers.length) : this.far + (this.paths.length + 1) * lane + 12;
  }

  /** Where a stage begins. The registers count on from the last stage. */
  start(n: number): number {
    const stages = Math.min(n, this.stages.length);
    return Math.round(12 + stages * (this.length + this.gap) + (n - stages) * (thickness + this.gap)) + 0.5;
  }

  end(n: number): number {
    return this.start(n + 1) - this.gap;
  }

  /** A place along a stage, from 0 to 1. */
  within(n: number, part: number): number {
    return Math.round(this.start(n) + part * (this.end(n) - this.start(n))) + 0.5;
  }

  point(along: number, across: number): { x: number; y: number } {
    return this.down ? { x: across, y: along } : { x: along, y: across };
  }

  path(...points: [number, number][]): string {
    return `M${points.map((at) => Object.values(this.point(...at)).join(" ")).join("L")}`;
  }

  box(first: number, last: number, near: number, far: number): Box {
    const [from, to] = [this.point(this.start(first), near + 0.5), this.point(this.end(last), far + 0.5)];
    return { ...from, width: to.x - from.x, height: to.y - from.y };
  }

  card(n: number): Box {
    return this.box(n, n, this.near, this.far);
  }

  slot(n: number, slot: number): Box {
    const { x, y, width } = this.card(n);
    const columns = this.down && (this.stages[n]?.slots ?? 1) > 1 ? 2 : 1;
    const each = (width - 5) / columns;
    return {
      x: x + 5 + (slot % columns) * each,
      y: y + heading + Math.floor(slot / columns) * chip,
      width: each - 5,
      height: chip - 3,
    };
  }
}
