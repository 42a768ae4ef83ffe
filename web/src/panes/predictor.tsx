// The branch predictor, drawn from whatever parts the core says that it has.
import type { JSX } from "preact";
import { pointsAt } from "../parts/hint";
import { frame } from "../state";
import { grouped } from "../text";

/** An entry's states side by side, with the present one lit. With more than a two-bit counter has, only that one is shown. */
function States({ all, present }: { all: string[]; present?: string }): JSX.Element {
  return (
    <span class="states">
      {(all.length > 4 ? [present ?? "–"] : all).map((state) => (
        <span aria-current={state === present} aria-hidden={state !== present}>
          {state.replace(/(?<=ly) /, "\n")}
        </span>
      ))}
    </span>
  );
}

export function Predictor(): JSX.Element | null {
  if (!frame.value) return null;
  const { kind, stage, entries, states, history, prediction, update } = frame.value.predictor;
  return (
    <div class="predictor" role="group" aria-label="Branch prediction">
      <p>
        <strong>Predictor</strong> <span class="aside">{kind}</span>
      </p>
      {history && (
        <p title="The latest branches, with the newest on the right. 1 is one that found zero, or is predicted to. The entry is the address XOR the history, shifted to the top of the index. That history leaves out the instruction just before.">
          <span class="aside">History</span>{" "}
          <span class="bits">
            {Array.from(history, (bit) => (
              <span class={bit === "1" ? "set" : ""}>{bit}</span>
            ))}
          </span>
        </p>
      )}
      {entries > 0 && (
        <div class="in-use">
          <p title={`The table has ${grouped(entries)} entries`}>
            <span class="aside">Entry</span> <code>{prediction?.entry?.index ?? "–"}</code>
          </p>{" "}
          <States all={states} present={prediction?.entry?.state} />
        </div>
      )}
      <p class="outcome">
        <span class="aside">
          {prediction ? (
            <>
              For {prediction.pc} <code {...pointsAt(prediction.pc)}>{prediction.text}</code>
            </>
          ) : (
            "Prediction"
          )}
        </span>{" "}
        <span>
          {prediction
            ? `${prediction.zero ? "zero" : "not zero"}: ${prediction.taken ? "taken" : "not taken"}`
            : `no branch in ${stage}`}
        </span>
      </p>
      {entries > 0 && (
        <p
          class={update ? "update live" : "update"}
          title={`An entry is written in the cycle after its branch is resolved, if it changes.${history && " gshare steps from the state that the branch was predicted with, so an entry can seem to jump."}`}
        >
          <span class="aside">Update{update && ` of entry ${update.index}`}</span> <span>{update?.state ?? "none"}</span>
        </p>
      )}
    </div>
  );
}
