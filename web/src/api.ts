// Code generated from web/internal/lab by make bless. DO NOT EDIT.
// The Go types say what each field means. Bytes are base64.

export interface Calls {
  catalogue: { args: null; result: Catalogue };
  decode: { args: string; result: string };
  dump: { args: DumpRequest; result: string; news: number };
  fit: { args: FitRequest; result: Place };
  go: { args: Request; result: Frame };
  load: { args: Work; result: Listing };
  measure: { args: MeasureRequest; result: Measurement; news: Measurement };
  onBoard: { args: BoardRequest; result: BoardResult; news: BoardNews };
  readJSON: { args: string; result: Work };
  readLink: { args: string; result: Work };
  toBoard: { args: BoardEvent; result: null };
  verilog: { args: Work; result: string };
  writeLink: { args: Work; result: string };
}

export interface Board {
  name: string;
  baud: number;
}

export interface BoardEvent {
  heard?: string;
  gone?: boolean;
  typed?: string;
  ended?: boolean;
  stop?: boolean;
}

export interface BoardNews {
  send?: string;
  found?: string;
  output?: string;
  asks?: boolean;
}

export interface BoardRequest {
  work: Work;
  baud: number;
}

export interface BoardResult {
  ending: string;
  runCycles: number;
}

export interface Branch {
  pc: number;
  runs: number;
  mispredicts: number;
  accuracy: string;
  text: string;
}

export interface Bypass {
  from: string;
  active: boolean;
  carries: string;
}

export interface Catalogue {
  blank: Work;
  examples: Example[];
  dialects: Preset[];
  cpus: Core[];
  guesses: string[];
  bounds: string[];
  eofs: string[];
  newlines: string[];
  boards: Board[];
}

export interface CellValue {
  cell: number;
  value: string;
}

export interface Column {
  cycle: number;
  cycles: number;
}

export interface Core {
  name: string;
  guess: string;
  forwardings: string[];
}

export interface DumpRequest {
  work: Work;
  typed: string[];
  ended: boolean;
  cycle: number;
  fastForward: boolean;
}

export interface Entry {
  index: number;
  state: string;
}

export interface Example {
  name: string;
  source: string;
  dialect: string;
}

export interface Figure {
  name: string;
  value: string;
  meaning: string;
}

export interface File {
  name: string;
  data: string;
}

export interface FitRequest {
  work: Work;
  board: string;
}

export interface Frame {
  stop: "arrived" | "busy" | "breakpoint" | "watch" | "starved" | "halted" | "faulted";
  message: string;
  doing: string;
  cycle: number;
  sinceReset: number;
  runCycles: number;
  pc: number;
  skippedCycles?: number;
  fastForwardNote?: string;
  stages: Stage[];
  predictor: Predictor;
  lanes?: TapeLane[];
  uses: Use[];
  tape: TapeWindow;
  bytesRead: number;
  outputBytes: number;
  output?: string;
  table?: Table;
  measures?: Measures;
  heat?: HotWord[];
  waves?: Waves;
}

export interface HotWord {
  pc: number;
  cycles: number;
  text: string;
}

export interface Listing {
  slots: number;
  words: string[];
  from: number[];
  to: number[];
  problem?: Problem;
  help: Partial<Record<string, string>>;
  misread?: Misreading;
}

export interface Machine {
  level: number;
  cpu: string;
  guess: string;
  cellBits: number;
  tape: number;
  start: number;
  bounds: string;
  eof: string;
  newline: string;
  clocksPerBit: number;
  strict: boolean;
  endMarker: string;
  hashComments: boolean;
  wipe: boolean;
  p2: boolean;
  forwarding?: string;
}

export interface MeasureRequest {
  work: Work;
  fastForward: boolean;
}

export interface Measurement {
  status: "running" | "halted" | "faulted";
  words: number;
  cycles: number;
  runCycles: number;
  outputBytes: number;
  outputHash: string;
  cpi: string;
  mispredicts: number;
  stallCycles: number;
}

export interface Measures {
  figures: Figure[];
  branches: Branch[];
}

export interface Misreading {
  dialect: string;
  commands: number;
  found: number;
}

export interface Place {
  mhz: number;
  refusal?: string;
}

export interface Port {
  memory: string;
  writes: boolean;
  active: boolean;
  carries: string;
}

export interface Prediction {
  pc: number;
  text: string;
  zero: boolean;
  taken: boolean;
  entry?: Entry;
}

export interface Predictor {
  kind: string;
  stage: string;
  entries: number;
  states: string[];
  history: string;
  prediction?: Prediction;
  update?: Entry;
}

export interface Preset {
  name: string;
  extension: string;
  machine: Machine;
}

export interface Problem {
  message: string;
  at?: number;
}

export interface Request {
  until: "here" | "resume" | "run" | "at" | "cycle" | "word" | "break" | "loop";
  backward?: boolean;
  count?: number;
  typed?: string;
  ended?: boolean;
  fastForward?: boolean;
  breakpoints: number[];
  hashes?: boolean;
  watches: number[];
  view: View;
}

export interface Stage {
  name: string;
  letter: string;
  does: string;
  slots: number;
  words: StageWord[];
  wires: Wire[];
  ports: Port[];
  bypasses: Bypass[];
}

export interface StageWord {
  id: string;
  slot: number;
  pc: number;
  text: string;
  value: string;
  note: string;
  flushed: boolean;
  held: boolean;
  forwarded: boolean;
}

export interface Table {
  columns: Column[];
  rows: TableRow[];
}

export interface TableRow {
  words: TableWord[];
  column: number;
  stages: number[];
  forwarded?: number;
}

export interface TableWord {
  pc: number;
  text: string;
  flushed: boolean;
}

export interface TapeLane {
  read?: CellValue;
  write?: CellValue;
}

export interface TapeWindow {
  first: number;
  head: number;
  cells: string[];
}

export interface Use {
  name: string;
  meaning: string;
  cycles: number;
  share: string;
}

export interface View {
  tapeCells: number;
  tapeFirst: number | null;
  tableColumns: number;
  heat: boolean;
  waveCycles: number;
  waves: string[];
}

export interface WaveRow {
  name: string;
  bits: number;
  values: string[];
}

export interface Waves {
  first: number;
  rows: WaveRow[];
  names: string[];
}

export interface Wire {
  name: string;
  value: string;
}

export interface Work {
  source: string;
  input: string;
  inputFile?: File;
  ask: boolean;
  machine: Machine;
}
