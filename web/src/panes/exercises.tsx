// The manual's exercises, from the HTML that the Makefile makes of them. Each is set up as its own text says.
import { batch, signal } from "@preact/signals";
import { h, type ComponentChild, type JSX } from "preact";
import { useEffect } from "preact/hooks";
import { step } from "../control";
import { open } from "../opening";
import { Select } from "../parts/controls";
import { catalogue, complain, exercising, show, tab } from "../state";
import { keep, recall } from "../storage";

interface Section {
  title: string;
  body: Node;
  text: string;
}

/** The introduction comes first, so an exercise's number is its index. */
const sheet = signal<{ questions: Section[]; answers: Section[] } | null>(null);
const at = signal(Number(recall("exercise", "sessionStorage")));
at.subscribe((n) => keep("exercise", String(n), "sessionStorage"));

async function sections(file: string): Promise<Section[]> {
  const response = await fetch(file);
  if (!response.ok) throw new Error(`the server has no ${file}`);
  return (await response.text()).split(/(?=<h2>)/).map((html) => {
    const { body } = new DOMParser().parseFromString(html, "text/html");
    const [heading, text] = [body.querySelector("h1, h2"), body.textContent];
    heading?.remove();
    return { title: heading?.textContent ?? "", body, text };
  });
}

/** Keeps text and the tags of prose, with no attributes. So links become words, as the rest of the manual is not here. */
function prose(node?: Node): ComponentChild {
  if (node instanceof Text) return node.data;
  if (!(node instanceof Element)) return null;
  const children = Array.from(node.childNodes, prose);
  return /^(p|em|code|pre|[ou]l|li|table|thead|tbody|t[rhd])$/.test(node.localName)
    ? h(node.localName, null, children)
    : children;
}

function fetchSheet(): void {
  Promise.all([sections("exercises.html"), sections("answers.html")])
    .then(([questions, answers]) => (sheet.value = { questions, answers }))
    .catch(complain);
}

/** The first command gives the work, and the sentence "The page opens this in" gives the view. */
function setUp(text: string): void {
  const [, input = "", flags = "", source] = /^(?:printf (\w+) \| )?bfcpu \w+ (.*) -e '(.*?)'/m.exec(text) ?? [];
  if (!source) return;
  const [, pane = "Pipeline", cycle = 1] = /The page opens this in (\w+)(?:, at cycle (\d+))?/.exec(text) ?? [];
  const { blank } = catalogue.value;
  const machine = { ...blank.machine, level: Number(/-O(\d)/.exec(flags)?.[1] ?? blank.machine.level) };
  for (const name of ["cpu", "guess", "forwarding"] as const) {
    const value = new RegExp(`--${name} (\\S+)`).exec(flags)?.[1];
    if (value) machine[name] = value;
  }
  batch(() => {
    open({ ...blank, source, input, machine }, { builtIn: true, exercise: true });
    tab.value = pane;
    show({ waves: text.match(/\bcpu\.[\w.]+/g) ?? [] });
  });
  step({ until: "at", count: Number(cycle) });
}

export function Exercises(): JSX.Element | null {
  useEffect(() => {
    if (exercising.value) fetchSheet();
  }, [exercising.value]);
  if (!exercising.value || !sheet.value) return null;
  const { questions, answers } = sheet.value;
  const choose = (n: number): void => {
    at.value = n;
    setUp(questions[n]?.text ?? "");
  };
  const titles = questions.map(({ title }, n) => [n, n ? title : "Before you start"] as const);
  return (
    <section class="pane exercises" aria-label="Exercises">
      <div class="bar">
        <Select bare label="Exercise" value={at.value} options={titles} onChange={choose} />
        <button class="quiet" disabled={at.value === 0} onClick={() => choose(at.value)}>
          Set up again
        </button>
        <button class="quiet" onClick={() => (exercising.value = false)}>
          Close
        </button>
      </div>
      <article key={at.value} tabIndex={0} aria-label="Question">
        {prose(questions[at.value]?.body)}
        {at.value > 0 && (
          <details>
            <summary>Answer</summary>
            {prose(answers[at.value]?.body)}
            <div class="aside">{prose(answers[0]?.body)}</div>
          </details>
        )}
      </article>
    </section>
  );
}
