// Package sim is the simulated board: the chip and the host's serial port,
// each a component with its own clock on Akita's event engine. Every byte of a
// program's input and output crosses the UART pins between them, bit by bit.
package sim

import (
	"fmt"
	"math"

	"github.com/sarchlab/akita/v5/sim/timing"

	"bfcpu/hw"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/accounting"
)

// Forever is a cycle that no run reaches.
const Forever = math.MaxUint64

// DefaultClockHz is the chip's clock unless Options gives another.
const DefaultClockHz = 100e6

// Options says how a board is simulated. The zero value is the usual way.
type Options struct {
	// Evaluator runs the readable engine in place of the compiled one.
	Evaluator bool
	// ClockHz is the chip's clock.
	ClockHz float64
	// Baud is the rate of the host's port. Zero matches the chip exactly.
	Baud float64
	// TwoWires leaves all pins but RX and TX unconnected: the host ignores
	// CTS, and Advance never returns Halted, Faulted or Starved.
	TwoWires bool
	// Measure makes Board.Measures work. It slows the run a little.
	Measure bool
	// FastForward lets the instruction-level model run the stretches between input and output. The
	// bytes, the tape and every count stay the same, but a signal that is not in use may keep an old value.
	// Where the model could not be exact, the netlist runs: see Board.WhyNetlist.
	FastForward bool
	// Instrument may add probes to the design. It returns the nodes whose
	// changes make Advance return Triggered, and what else to count.
	Instrument func(p *engine.Probes) engine.Options
}

// Stop is why Advance returned.
type Stop uint8

// The reasons to stop.
const (
	Reached   Stop = iota // The board is at the cycle that was asked for.
	Halted                // The halted pin is high.
	Faulted               // The fault pin is high.
	Starved               // The program waits for input, and the host has sent all that it was given.
	Triggered             // A node that Options.Instrument watches has just changed.
)

func (s Stop) String() string {
	return [...]string{"reached", "halted", "faulted", "starved", "triggered"}[s]
}

// Board is a chip wired to a serial port. It is not safe for concurrent use.
type Board struct {
	handle
	config hw.Config
	design *rtl.Design
	events *timing.SerialEngine
	chip   chip
	port   port

	stretch uint64
	failure error // Of the latest run of the netlist.
}

// New builds the design that c describes, and returns it on a board whose reset has just been released.
func New(c hw.Config, opt Options) (*Board, error) {
	design, err := hw.Build(c)
	if err != nil {
		return nil, err
	}
	if opt.ClockHz == 0 {
		opt.ClockHz = DefaultClockHz
	}
	if !(opt.ClockHz >= 1 && opt.ClockHz <= 1e10 && opt.Baud >= 0 && opt.Baud <= 1e10) {
		return nil, fmt.Errorf("cannot simulate a clock of %g Hz with a port at %g baud", opt.ClockHz, opt.Baud)
	}
	b := &Board{config: c, design: design, stretch: compiledStretch}
	if opt.Evaluator {
		b.stretch = evaluatedStretch
	}
	if err := b.chip.build(b, opt); err != nil {
		return nil, err
	}
	b.port.build(b, opt)
	b.PowerOn(nil)
	return b, nil
}

// PowerOn starts the board afresh, at cycle 0. If prepare is not nil, it can
// change the chip's memories before reset is released.
func (b *Board) PowerOn(prepare func(engine.Engine)) {
	b.chip.powerOn(prepare)
	b.port.powerOn()
	if b.restartEvents(); b.chip.driver != nil {
		b.chip.driver.PowerOn()
	}
}

// restartEvents gives the components a new event queue, holding what their state says is due.
func (b *Board) restartEvents() {
	b.events = timing.NewSerialEngine()
	b.events.RegisterHandler(chipName, &b.chip)
	b.events.RegisterHandler(portName, &b.port)
	b.port.reschedule()
}

// Advance runs until the given cycle, or an earlier reason to stop. The pins
// are then as the next edge will find them, so stepping a cycle at a time
// gives the same run as one long call.
func (b *Board) Advance(until uint64) (Stop, error) {
	if b.chip.driver == nil {
		b.runNetlist(until)
	} else if err := b.chip.driver.Advance(until); err != nil {
		return Reached, err
	}
	return b.chip.stop, b.failure
}

func (b *Board) runNetlist(until uint64) {
	b.chip.resume(until)
	if b.failure = b.events.Run(); b.failure != nil {
		b.chip.stop, b.failure = Reached, fmt.Errorf("simulating cycle %d: %w", b.Cycles(), b.failure)
	}
}

// Cycles counts the rising edges since the release of reset.
func (b *Board) Cycles() uint64 { return b.chip.cycles }

// RunCycles counts the cycles spent executing: not clearing, linking or waiting on the UART.
func (b *Board) RunCycles() uint64 {
	return b.chip.engine.Tally(b.chip.runTally)[0] + b.SkippedCycles()
}

// Measures are what a textbook counts over a run: instructions, branches, mispredicts and stall cycles.
type Measures = isa.Measures

// Measures gives those of the run so far. They are all zero without Options.Measure.
func (b *Board) Measures() Measures {
	if b.chip.measureTally == 0 {
		return Measures{}
	}
	return accounting.Reader{Engine: b.chip.engine, Chip: anatomy.Of(b.design.Netlist()), First: b.chip.measureTally}.Measures().Plus(b.chip.skipped.Measures())
}

// ReadsPastEnd counts the times that a baked program has met the end of input.
func (b *Board) ReadsPastEnd() uint64 {
	if !b.chip.reads {
		return 0
	}
	return b.chip.engine.Tally(b.chip.runTally + 1)[0]
}

// Seconds is the simulated time since the release of reset.
func (b *Board) Seconds() float64 { return float64(b.Cycles()) * float64(b.chip.period) / picoseconds }

// Config is the processor on the board.
func (b *Board) Config() hw.Config { return b.config }

// Design is the hardware being simulated.
func (b *Board) Design() *rtl.Design { return b.design }

// Engine gives access to every signal and memory. Only the board may Run it.
func (b *Board) Engine() engine.Engine { return b.chip.engine }

// Close frees the board.
func (b *Board) Close() {
	if b.chip.engine.Close(); b.chip.driver != nil {
		b.chip.driver.Close()
	}
}

// Snapshot is a moment of a run, together with all that the host is given to send afterwards.
type Snapshot struct {
	engine *engine.Snapshot
	chip   chipState
	port   portState
}

// Cycles is when the snapshot was taken.
func (s *Snapshot) Cycles() uint64 { return s.chip.cycles }

// Bytes is about how much memory the snapshot holds.
func (s *Snapshot) Bytes() int { return s.engine.Bytes() }

// Snapshot records the present moment.
func (b *Board) Snapshot() *Snapshot {
	return &Snapshot{b.chip.engine.Snapshot(), b.chip.chipState, b.port.portState}
}

// Restore returns to a snapshot of this board, or of another with the same
// Config and clocks. The run then repeats itself exactly: what was sent after
// the snapshot is sent again at the same cycles, and the same bytes are received.
func (b *Board) Restore(s *Snapshot) {
	b.chip.engine.Restore(s.engine)
	b.chip.chipState, b.port.portState, b.port.received = s.chip, s.port, nil
	b.chip.noteTriggers()
	b.restartEvents()
}
