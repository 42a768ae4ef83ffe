package lab

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"bfcpu/internal/view/advice"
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
	Stop      string `json:"stop"`
	Message   string `json:"message"`
	Doing     string `json:"doing"`
	Cycle     uint64 `json:"cycle"`
	RunCycles uint64 `json:"runCycles"`
	PC        int    `json:"pc"`

	Stages []stage    `json:"stages"`
	Uses   []use      `json:"uses"`
	Tape   tapeWindow `json:"tape"`

	BytesRead   uint64 `json:"bytesRead"`
	OutputBytes uint64 `json:"outputBytes"`
	Output      []byte `json:"output,omitzero"` // Its end, unless that is as in the last frame.

	Table *table    `json:"table,omitempty"`
	Heat  []hotWord `json:"heat,omitempty"`
	Waves *waves    `json:"waves,omitempty"`
}

type use struct {
	Name    string `json:"name"`
	Meaning string `json:"meaning"`
	Cycles  uint64 `json:"cycles"`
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
		Doing: s.Doing, Cycle: s.Cycle, RunCycles: s.RunCycles(), PC: s.PC, BytesRead: s.BytesRead,
		Stages: r.stages(), Tape: r.tapeAt(s.Head, v),
		Uses: []use{
			{"work", "words retire", s.Work},
			{"guess", "refilling after a wrong guess", s.Guess},
			{"pause", "slow words, and filling the pipeline", s.Pause},
			{"stall", "an earlier stage had to wait", s.Stall},
			{"uart", "waiting on the serial line", s.UART},
		},
	}
	f.Stop, f.Message = r.explain(&s)
	var tail []byte
	if tail, f.OutputBytes = r.Output(); f.OutputBytes+1 != r.outputShown {
		f.Output, r.outputShown = append([]byte{}, tail[max(0, len(tail)-1<<16):]...), f.OutputBytes+1
	}
	if v.Heat {
		f.Heat = r.heat()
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

// explain says why the run is where it is.
func (r *run) explain(s *debug.State) (stop, message string) {
	at := func() string {
		place := r.program.Source.Position(int(r.program.Spans[min(s.PC, len(r.program.Spans)-1)].At))
		return fmt.Sprintf("line %d, column %d", place.Line, place.Column)
	}
	switch reason := r.stop.Reason; {
	case !r.started:
		return "busy", "clearing the tape and linking brackets"
	case r.motion != nil:
		return "busy", "on the way"
	case reason == debug.Watch:
		return "watch", fmt.Sprintf("cell %d went from %d to %d", r.stop.Cell, r.stop.Old, r.stop.New)
	case reason == debug.Breakpoint:
		return "breakpoint", "breakpoint at " + at()
	case reason == debug.Starved:
		return "starved", "the program waits for input"
	case reason == debug.NoLoop:
		return "arrived", "this word is in no loop; the optimiser may have folded it"
	case s.LostInput:
		return "faulted", "fault: a byte of input was lost on the serial line"
	case s.Faulted:
		return "faulted", fmt.Sprintf("%s: %s", at(), advice.Fault(r.config.Spec, s.Head, r.inside.ReadsPastEnd()))
	case s.Halted:
		return "halted", "the program has halted"
	case s.RunCycles() == 0:
		return "arrived", "ready: the tape is clear, and the first word is being fetched"
	case s.Doing != "":
		return "arrived", s.Doing
	}
	return "arrived", "retiring the word at " + at()
}

// tapeAt scrolls only when the head leaves the window, so that cells keep their places on screen.
func (r *run) tapeAt(head int, v view) tapeWindow {
	count := min(max(v.TapeCells, 1), 256, r.config.TapeCells)
	switch {
	case v.TapeFirst != nil:
		r.tapeFirst = *v.TapeFirst
	case head < r.tapeFirst || head >= r.tapeFirst+count:
		r.tapeFirst = head - count/2
	}
	r.tapeFirst = max(0, min(r.tapeFirst, r.config.TapeCells-count))
	t := tapeWindow{First: r.tapeFirst, Head: head}
	for i := range count {
		t.Cells = append(t.Cells, strconv.FormatUint(r.Cell(t.First+i), 10))
	}
	return t
}

// heat is the words with the most run cycles, the hottest first.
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
		words[i].Text = r.program.Text(w.PC)
	}
	return words
}
