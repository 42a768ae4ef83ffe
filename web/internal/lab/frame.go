package lab

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"bfcpu/internal/view/advice"
	"bfcpu/internal/view/ending"
	"bfcpu/sim/debug"
)

// view is what the page has room for. A count of zero leaves that part out.
type view struct {
	TapeCells    int      `json:"tapeCells"`
	TapeFirst    *int     `json:"tapeFirst"` // Nil follows the head.
	TableColumns int      `json:"tableColumns"`
	Heat         bool     `json:"heat"`
	WaveCycles   int      `json:"waveCycles"`
	Waves        []string `json:"waves"` // Nets to show before the core's own choice.
}

// frame is one cycle, before the edge that ends it.
type frame struct {
	Stop       string `json:"stop" oneof:"arrived busy breakpoint watch starved halted faulted"`
	Message    string `json:"message"`
	Doing      string `json:"doing"`
	Cycle      uint64 `json:"cycle"`      // From 1, or 0 during start-up.
	SinceReset uint64 `json:"sinceReset"` // As the command and a dump count cycles.
	RunCycles  uint64 `json:"runCycles"`
	PC         int    `json:"pc"`

	SkippedCycles   uint64 `json:"skippedCycles,omitempty"`
	FastForwardNote string `json:"fastForwardNote,omitempty"`

	Stages    []stage    `json:"stages"`
	Predictor predictor  `json:"predictor"`
	Lanes     []tapeLane `json:"lanes,omitempty"`
	Uses      []use      `json:"uses"`
	Tape      tapeWindow `json:"tape"`

	BytesRead   uint64 `json:"bytesRead"`
	OutputBytes uint64 `json:"outputBytes"`
	Output      []byte `json:"output,omitzero"` // What no earlier frame has had. Going back only lowers OutputBytes.

	Table    *table    `json:"table,omitempty"`
	Measures *measures `json:"measures,omitempty"` // With Heat.
	Heat     []hotWord `json:"heat,omitempty"`
	Waves    *waves    `json:"waves,omitempty"`
}

type use struct {
	Name    string `json:"name"`
	Meaning string `json:"meaning"`
	Cycles  uint64 `json:"cycles"`
	Share   string `json:"share"`
}

type tapeWindow struct {
	First int      `json:"first"`
	Head  int      `json:"head"`
	Cells []string `json:"cells"` // JavaScript's numbers hold 53 bits.
}

type hotWord struct {
	PC     int    `json:"pc"`
	Cycles uint64 `json:"cycles"`
	Text   string `json:"text"` // Its commands.
}

func (r *run) frame(v view) (f *frame, err error) {
	s := r.State()
	f = &frame{
		Doing: s.Doing, SinceReset: s.Cycle, RunCycles: s.RunCycles(), PC: s.PC, BytesRead: s.BytesRead,
		Stages: r.stages(), Predictor: r.predictor(), Lanes: r.lanes(), Tape: r.tapeAt(s.Head, v),
	}
	for _, u := range r.inside.Uses() {
		f.Uses = append(f.Uses, use(u))
	}
	f.Stop, f.Message = r.explain()
	f.SkippedCycles, f.FastForwardNote = r.SkippedCycles(), r.FastForwardNote()
	r.collect()
	_, f.OutputBytes = r.Output()
	f.Output, r.unsent = r.unsent, nil
	if r.started {
		f.Cycle = r.number(s.Cycle)
	}
	if v.Heat {
		f.Heat, f.Measures = r.heat(), r.measures()
	}
	if r.motion != nil || !r.started { // The rest replays the run, which would upset a move.
		return f, nil
	}
	if v.TableColumns > 0 {
		f.Table, err = r.table(v.TableColumns, f.Stages)
	}
	if v.WaveCycles > 0 && err == nil {
		f.Waves, err = r.waves(v.WaveCycles, v.Waves)
	}
	return f, err
}

// stops names the kinds that the page acts on. Any other is "arrived".
var stops = map[debug.Reason]string{
	debug.Watch: "watch", debug.Breakpoint: "breakpoint", debug.Starved: "starved", debug.Faulted: "faulted", debug.Halted: "halted",
}

// explain says why the run is where it is.
func (r *run) explain() (stop, message string) {
	switch {
	case !r.started:
		return "busy", ending.StartUp
	case r.motion != nil:
		return "busy", "on the way"
	}
	story := r.inside.Narrate(r.stop, voice)
	if r.missed != nil {
		story.Text = fmt.Sprintf("the run has no cycle %s, so this is the nearest; %s", advice.Grouped(*r.missed), story.Text)
	}
	return cmp.Or(stops[story.Kind], "arrived"), story.Text
}

// tapeAt scrolls only when the head leaves the window, so that cells keep their places on screen.
func (r *run) tapeAt(head int, v view) tapeWindow {
	count := min(max(v.TapeCells, 1), 256, r.Config.TapeCells)
	switch {
	case v.TapeFirst != nil:
		r.tapeFirst = *v.TapeFirst
	case head < r.tapeFirst || head >= r.tapeFirst+count:
		r.tapeFirst = head - count/2
	}
	r.tapeFirst = max(0, min(r.tapeFirst, r.Config.TapeCells-count))
	t := tapeWindow{First: r.tapeFirst, Head: head}
	for i := range count {
		t.Cells = append(t.Cells, strconv.FormatUint(r.Cell(t.First+i), 10))
	}
	return t
}

// heat is the instructions with the most run cycles, the hottest first.
func (r *run) heat() (words []hotWord) {
	const most = 2000
	for pc, cycles := range r.inside.ByWord() {
		if cycles > 0 {
			words = append(words, hotWord{PC: pc, Cycles: cycles})
		}
	}
	slices.SortFunc(words, func(a, b hotWord) int { return cmp.Or(cmp.Compare(b.Cycles, a.Cycles), a.PC-b.PC) })
	words = words[:min(len(words), most)]
	for i, w := range words {
		words[i].Text = r.Program.Text(w.PC)
	}
	return words
}
