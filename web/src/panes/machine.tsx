import type { JSX } from "preact";
import type { Machine } from "../api";
import { dialectOf, inDialect } from "../dialects";
import { Check, Dialog, Select } from "../parts/controls";
import { catalogue, editMachine, listing, work } from "../state";
import { sentence } from "../text";

/** The choices that change a program's speed, and never its meaning. */
export function CoreChoices({
  machine,
  onChange,
}: {
  machine: Machine;
  onChange: (change: Partial<Machine>) => void;
}): JSX.Element {
  const { cpus, guesses } = catalogue.value;
  const { guess: usual = "", forwardings = [] } = cpus.find(({ name }) => name === machine.cpu) ?? {};
  return (
    <>
      <Select
        label="Level"
        value={machine.level}
        options={[0, 1, 2].map((level) => [level, `-O${level}`] as const)}
        onChange={(level) => onChange({ level })}
      />
      <Select
        label="Core"
        value={machine.cpu}
        options={cpus.map(({ name }) => name)}
        onChange={(cpu) => onChange({ cpu, guess: "", forwarding: undefined })}
      />
      <Select label="Predictor" value={machine.guess || usual} options={guesses} onChange={(guess) => onChange({ guess })} />
      <Select
        label="Forwarding"
        value={machine.forwarding || (forwardings[0] ?? "")}
        options={forwardings}
        onChange={(forwarding) => onChange({ forwarding: forwarding === forwardings[0] ? undefined : forwarding })}
      />
    </>
  );
}

export function DialectChoice(): JSX.Element {
  const { machine } = work.value;
  return (
    <Select
      label="Dialect"
      value={dialectOf(machine)?.name ?? "custom"}
      options={catalogue.value.dialects.map(({ name }) => name)}
      onChange={(name) => editMachine(inDialect(name, machine))}
    />
  );
}

function Count({ label, field }: { label: string; field: "tape" | "start" | "clocksPerBit" }): JSX.Element {
  const onChange = ({ currentTarget: box }: { currentTarget: HTMLInputElement }): void => {
    if (box.reportValidity()) editMachine({ [field]: box.valueAsNumber });
  };
  return (
    <label class="field">
      <span>{label}</span>
      <input type="number" required min={0} max={Number.MAX_SAFE_INTEGER} value={work.value.machine[field]} onChange={onChange} />
    </label>
  );
}

function Character({ label }: { label: string }): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        placeholder="none"
        value={work.value.machine.endMarker}
        onInput={(event) => editMachine({ endMarker: event.currentTarget.value })}
      />
    </label>
  );
}

export function MachineDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const { bounds, eofs, newlines } = catalogue.value;
  const m = work.value.machine;
  const { problem } = listing.value;
  return (
    <Dialog title="Machine" onClose={onClose}>
      <div class="form">
        <DialectChoice />
        <Select
          label="Bits in a cell"
          value={m.cellBits}
          options={[8, 16, 32, 64]}
          onChange={(cellBits) => editMachine({ cellBits })}
        />
        <Count label="Cells on the tape" field="tape" />
        <Count label="Starting cell" field="start" />
        <Select
          label="At the tape's ends"
          value={m.bounds}
          options={bounds}
          onChange={(value) => editMachine({ bounds: value })}
        />
        <Select label="Cell at the end of input" value={m.eof} options={eofs} onChange={(eof) => editMachine({ eof })} />
        <Select label="Newline" value={m.newline} options={newlines} onChange={(newline) => editMachine({ newline })} />
        <Count label="Clocks in a UART bit" field="clocksPerBit" />
        <Character label="Character that ends the source" />
        <Check label="Refuse all but commands and white space" value={m.strict} onChange={(strict) => editMachine({ strict })} />
      </div>
      {problem && problem.at === undefined && (
        <p class="bad" role="alert">
          {sentence(problem.message)}
        </p>
      )}
    </Dialog>
  );
}
