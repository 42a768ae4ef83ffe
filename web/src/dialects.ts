import type { Machine, Preset } from "./api";
import { catalogue } from "./state";

/** The machine `on`, with a dialect's rules. What changes only a program's speed stays. */
export function inDialect(name: string, on: Machine): Machine {
  const { cellBits, tape, start, bounds, eof, newline, strict, endMarker, hashComments, wipe, p2 } =
    catalogue.value.dialects.find((each) => each.name === name)?.machine ?? on;
  return { ...on, cellBits, tape, start, bounds, eof, newline, strict, endMarker, hashComments, wipe, p2 };
}

/** The dialect whose rules a machine has, unless they have been changed. */
export function dialectOf(machine: Machine): Preset | undefined {
  return catalogue.value.dialects.find(({ name }) => JSON.stringify(inDialect(name, machine)) === JSON.stringify(machine));
}

/** A file's extension picks its dialect. One that picks none ends a dialect that another extension would pick. */
export function forFile(name: string, on: Machine): Machine {
  const picked = catalogue.value.dialects.find(({ extension }) => extension && name.toLowerCase().endsWith(extension));
  return picked || on.p2 || dialectOf(on)?.extension ? inDialect(picked?.name ?? "default", on) : on;
}
