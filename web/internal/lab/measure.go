package lab

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"time"

	"bfcpu/fpga"
	"bfcpu/internal/isa"
	"bfcpu/internal/view/advice"
	"bfcpu/sim"
	"bfcpu/web/internal/work"
)

// measurement is a whole run, or one so far.
type measurement struct {
	Status      string `json:"status" oneof:"running halted faulted"`
	Words       int    `json:"words"`
	Cycles      uint64 `json:"cycles"`
	RunCycles   uint64 `json:"runCycles"`
	OutputBytes int    `json:"outputBytes"`
	OutputHash  string `json:"outputHash"`

	CPI         string `json:"cpi"`
	Mispredicts uint64 `json:"mispredicts"`
	StallCycles uint64 `json:"stallCycles"`
}

// measures is what 'bfcpu profile' prints after its table of cycles.
type measures struct {
	Figures  []figure `json:"figures"`
	Branches []branch `json:"branches"` // The most mispredicted, first.
}

type figure struct {
	Name    string `json:"name"`
	Value   string `json:"value"`
	Meaning string `json:"meaning"`
}

type branch struct {
	PC          int    `json:"pc"`
	Runs        uint64 `json:"runs"`
	Mispredicts uint64 `json:"mispredicts"`
	Accuracy    string `json:"accuracy"`
	Text        string `json:"text"` // Its commands.
}

func (r *run) measures() *measures {
	const mostBranches = 20
	m, branches := &measures{Branches: []branch{}}, r.inside.Branches()
	for _, f := range r.inside.Figures() {
		m.Figures = append(m.Figures, figure(f))
	}
	for _, b := range branches[:min(len(branches), mostBranches)] {
		m.Branches = append(m.Branches, branch{b.PC, b.Runs, b.Mispredicts, b.Accuracy, r.Program.Text(b.PC)})
	}
	return m
}

// place is a board's clock for a machine, or why the machine does not fit.
type place struct {
	MHz     float64 `json:"mhz"`
	Refusal string  `json:"refusal,omitempty"`
}

type measureRequest struct {
	Work        work.Work `json:"work"`
	FastForward bool      `json:"fastForward"`
}

// measure runs work to its end, as 'bfcpu run' does. The page stops it by ending the worker.
func measure(r measureRequest, tell report) (*measurement, error) {
	t, err := newJob(r.Work)
	if err != nil {
		return nil, err
	}
	board, err := sim.New(t.Config, sim.Options{Measure: true, FastForward: r.FastForward})
	if err != nil {
		return nil, err
	}
	defer board.Close()
	m, hash, due := &measurement{Status: "running", Words: len(t.Program.Words)}, sha256.New(), every(newsGap)
	stop, err := board.Run(context.Background(), sim.Host{
		Input: bytes.NewReader(t.input),
		Output: writerFunc(func(p []byte) {
			hash.Write(p)
			m.OutputBytes += len(p)
		}),
		Pause: func(sim.Stop) error {
			counted := board.Measures()
			m.CPI, m.Mispredicts, m.StallCycles = advice.CPI(board.RunCycles(), counted.Instructions), counted.Mispredicts, counted.StallCycles
			if m.Cycles, m.RunCycles = board.Cycles(), board.RunCycles(); due() {
				tell(m)
			}
			return nil
		},
	})
	m.Status, m.OutputHash = stop.String(), hex.EncodeToString(hash.Sum(nil))
	return m, err
}

type fitRequest struct {
	Work  work.Work `json:"work"`
	Board string    `json:"board"`
}

// fit sizes the processor for a board, whose tape may be shorter than the one simulated.
func fit(r fitRequest) (place, error) {
	t, err := newJob(r.Work)
	if err != nil {
		return place{}, err
	}
	board, err := fpga.Lookup(r.Board)
	if err != nil {
		return place{}, err
	}
	c := t.Config
	c.ClocksPerBit, c.TapeCells = 0, min(c.TapeCells, board.DefaultTape(c.CellBits))
	c.StartCell = 0 // It changes neither the clock nor the memories, and any tape has it.
	// Nor do the instructions, which may not suit a shorter ring.
	c.Program = slices.Repeat(isa.Alone(isa.Word{Op: isa.Halt}, c.CPU), len(c.Program)/isa.Slots(c.CPU))
	fitted, refusal := board.FitRequest(fpga.Request{Config: c, AnyTape: true})
	if refusal != nil {
		return place{Refusal: describe(refusal)}, nil
	}
	return place{MHz: fitted.ClockMHz()}, nil
}

const newsGap = 100 * time.Millisecond

// every returns a function that is true at most once in each gap.
func every(gap time.Duration) func() bool {
	var last time.Time
	return func() bool {
		if time.Since(last) < gap {
			return false
		}
		last = time.Now()
		return true
	}
}
