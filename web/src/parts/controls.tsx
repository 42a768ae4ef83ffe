// The few kinds of control that the page has.
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";

const icons = {
  run: "M5 3l8 5-8 5z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  restart: "M3 8a5 5 0 1 0 1.6-3.7L3 5.8M3 2.8v3h3",
  back: "M10 4L6 8l4 4",
  on: "M6 4l4 4-4 4",
  backWord: "M11.5 4l-4 4 4 4M4.5 4v8",
  onWord: "M4.5 4l4 4-4 4M11.5 4v8",
  rewind: "M7.5 4l-4 4 4 4M12.5 4l-4 4 4 4",
  machine: "M2.5 5h6M12 5h1.5M2.5 11H4M7.5 11h6M10.25 3.25a1.75 1.75 0 1 0 .01 0M5.75 9.25a1.75 1.75 0 1 0 .01 0",
  theme: "M8 2.5a5.5 5.5 0 1 0 .01 0M8 2.5v11M8 5l2-2M8 8l4-3.7M8 11l5.2-4.8",
  help: "M5.8 6a2.2 2.2 0 1 1 3.3 1.9C8.4 8.3 8 8.7 8 9.6M8 12.4v.01",
  enlarge: "M9.5 3.5h3v3M6.5 12.5h-3v-3M12.5 3.5L9 7M3.5 12.5L7 9",
  shrink: "M12.5 7H9V3.5M3.5 9H7v3.5M9 7l4-4M7 9l-4 4",
  save: "M8 2.5v8M5 7.5l3 3 3-3M3 13.5h10",
  close: "M4 4l8 8M12 4l-8 8",
};

export function Icon({ name }: { name: keyof typeof icons }): JSX.Element {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={icons[name]} />
    </svg>
  );
}

export function IconButton(props: { icon: keyof typeof icons; label: string; keys?: string; onClick: () => void }): JSX.Element {
  const { icon, label, keys, onClick } = props;
  return (
    <button class="quiet square" aria-label={label} title={keys ? `${label}  ( ${keys} )` : label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

interface SelectProps<T> {
  label: string;
  /** Whether the label is only for those who cannot see the choices. */
  bare?: boolean;
  value: T;
  options: readonly (T | readonly [T, string])[];
  onChange: (value: T) => void;
}

export function Select<T extends string | number>({ label, bare, value, options, onChange }: SelectProps<T>): JSX.Element {
  const id = useId();
  const pairs = options.map((option) => (typeof option === "object" ? option : ([option, String(option)] as const)));
  if (!pairs.some(([each]) => each === value)) pairs.push([value, String(value).slice(0, 20)]); // A link can hold anything.
  return (
    <span class="field">
      <label for={id} class={bare ? "unseen" : ""}>
        {label}
      </label>
      <select
        id={id}
        title={bare ? label : undefined}
        value={value}
        onChange={(event) => onChange(pairs[event.currentTarget.selectedIndex]?.[0] ?? value)}
      >
        {pairs.map(([each, text]) => (
          <option value={each}>{text}</option>
        ))}
      </select>
    </span>
  );
}

export function Check({
  label,
  value,
  onChange,
}: {
  label: string;
  value: boolean;
  onChange: (value: boolean) => void;
}): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

/** A box whose text is taken on Enter. */
export function Entry(props: { label: string; list?: string; number?: boolean; onEnter: (text: string) => void }): JSX.Element {
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    const box = (event.currentTarget as HTMLFormElement).elements[0] as HTMLInputElement;
    if (box.value) props.onEnter(box.value);
    box.value = "";
  };
  const kind = props.number
    ? ({ type: "number", min: 0, max: Number.MAX_SAFE_INTEGER } as const)
    : ({ type: "text", list: props.list } as const);
  return (
    <form class="entry" onSubmit={onSubmit}>
      <input {...kind} aria-label={props.label} placeholder={props.label} />
    </form>
  );
}

/** A button that asks for a file. */
export function FilePicker({ label, onFile }: { label: string; onFile: (file: File) => void }): JSX.Element {
  const box = useRef<HTMLInputElement>(null);
  const onChange = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    if (input.files?.[0]) onFile(input.files[0]);
    input.value = "";
  };
  return (
    <>
      <button class="quiet" onClick={() => box.current?.click()}>
        {label}
      </button>
      <input ref={box} type="file" hidden onChange={onChange} />
    </>
  );
}

export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <div class="bar">
        <h2>{title}</h2>
        <IconButton icon="close" label="Close" onClick={() => dialog.current?.close()} />
      </div>
      {children}
    </dialog>
  );
}
