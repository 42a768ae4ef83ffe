import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { opened, reopen } from "../opening";
import { Dialog, IconButton } from "../parts/controls";
import { complain } from "../state";
import { deleteDraft, drafts, type Draft } from "../storage";

/** The start of a draft's source. */
function title({ work }: Draft): string {
  try {
    return (JSON.parse(work) as { source: string }).source.trim().slice(0, 80).replace(/\s+/g, " ") || "(no source)";
  } catch {
    return "(damaged)";
  }
}

export function Earlier({ onClose }: { onClose: () => void }): JSX.Element {
  const others = (): Draft[] => drafts().filter(({ id }) => id !== opened.value.draft?.id);
  const [list, setList] = useState(others);
  const remove = (draft: Draft): void => {
    if (confirm(`Delete this program for good?\n\n${title(draft)}`)) deleteDraft(draft.id);
    setList(others);
  };
  return (
    <Dialog title="Earlier programs" onClose={onClose}>
      <p class="aside">
        {list.length === 0 && "There are none yet. "}This browser keeps each program that you edit, with its input, machine and
        breakpoints, until you delete it here.
      </p>
      <ul class="drafts">
        {list.map((draft) => (
          <li key={draft.id}>
            <button class="quiet" onClick={() => void reopen(draft).catch(complain).finally(onClose)}>
              <code>{title(draft)}</code>
              <span class="aside">{new Date(draft.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}</span>
            </button>
            <IconButton icon="close" label="Delete" onClick={() => remove(draft)} />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
