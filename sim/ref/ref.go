// Package ref is the reference interpreter, the oracle for the processor. It
// shares no logic with the assembler or the hardware.
//
// Machine.step is the whole definition of the language. The loop in fast.go
// only hurries through arithmetic and brackets, and hands all else back.
package ref

import (
	"context"
	"errors"
	"io"
	"iter"

	"bfcpu/asm/source"
	"bfcpu/machine"
)

// Config is a machine's rules, and the ways in which it may exceed any hardware.
type Config struct {
	machine.Spec

	// Big makes cells signed integers that never wrap, in place of CellBits.
	Big bool
	// GrowLeft and GrowRight move that end of the tape out to GrowCells from cell 0.
	GrowLeft, GrowRight bool
}

// GrowCells is how far a growing tape reaches each way.
const GrowCells = machine.MaxTapeCells

// maxCommands is decades of running. A command changes a cell by one at most,
// so within it 64 bits hold every value that a Big cell can reach, exactly.
const maxCommands = 1 << 62

// Status says why a run returned.
type Status string

// The statuses. A machine that is Running, or at its command Limit, can run on.
const (
	Running Status = "running" // Paused after an output, or by an error.
	Halted  Status = "halted"
	Fault   Status = "fault" // The next command touches cell Head, which is off the tape.
	Limit   Status = "limit"
)

// State is where a machine stands. Commands are named by their index in the source's Code.
type State struct {
	Status     Status
	Commands   uint64 // How many have run. One that faults does not count.
	Next       int    // The command that runs next, or that faulted.
	LastOutput int    // The command that wrote the latest byte, or -1.
	Head       int
	TapeFull   bool // The Limit is a growing tape's, not the commands'.
}

// Machine runs one program.
type Machine struct {
	cfg     Config
	code    []byte
	partner []int32 // For each bracket, the index of the other.
	steps   []step  // For the fast loop; nil turns it off.
	tape    tape
	port    port
	state   State

	readsPastEnd uint64
}

// New makes a machine that is ready to run src. A nil in has no bytes.
//
// Each output command is one Write. If out has a method Flush() error, as a
// bufio.Writer does, it is called before the machine waits for input, every few
// milliseconds, and before a run returns.
func New(src *source.Program, cfg Config, in io.Reader, out io.Writer) (*Machine, error) {
	if cfg.Big {
		cfg.CellBits = 64
	}
	if err := cfg.Validate(); err != nil {
		return nil, err
	}
	if cfg.Bounds == machine.BoundsWrap && (cfg.GrowLeft || cfg.GrowRight) {
		return nil, errors.New("--bounds wrap joins the ends of the tape, but --tape grow has none")
	}
	return &Machine{
		cfg: cfg, code: src.Code, partner: pairBrackets(src.Code), steps: fold(src.Code),
		tape:  newTape(cfg),
		port:  port{in: in, out: out, newline: cfg.Newline, ended: in == nil},
		state: State{Status: Running, Head: cfg.StartCell, LastOutput: -1},
	}, nil
}

func pairBrackets(code []byte) []int32 {
	partner := make([]int32, len(code))
	var open []int32
	for i, c := range code {
		switch c {
		case '[':
			open = append(open, int32(i))
		case ']':
			j := open[len(open)-1]
			open = open[:len(open)-1]
			partner[i], partner[j] = j, int32(i)
		}
	}
	return partner
}

// State is where the machine stands. It is exact even inside out's Write.
func (m *Machine) State() State { return m.state }

// ReadsPastEnd counts the input commands that have met the end of input.
func (m *Machine) ReadsPastEnd() uint64 { return m.readsPastEnd }

// Cell is the value of a cell, or 0 off the tape. A Big cell is int64 of it.
func (m *Machine) Cell(index int) uint64 { return m.tape.get(index) }

// Cells yields the index and value of each cell that is not zero, from left to right.
func (m *Machine) Cells() iter.Seq2[int, uint64] { return m.tape.nonZero }

// Run goes on until the program halts or faults, or has run limit commands
// since it began; 0 is no limit. An error comes from in, from out or from ctx,
// which also ends a wait for input.
func (m *Machine) Run(ctx context.Context, limit uint64) (State, error) {
	return m.run(ctx, limit, false)
}

// RunToOutput is Run, but also returns, still Running, after one output command.
func (m *Machine) RunToOutput(ctx context.Context, limit uint64) (State, error) {
	return m.run(ctx, limit, true)
}

// slice is how many commands run between looks at the context: a few milliseconds' worth.
const slice = 1 << 22

func (m *Machine) run(ctx context.Context, limit uint64, toOutput bool) (State, error) {
	if limit == 0 || limit > maxCommands {
		limit = maxCommands
	}
	s := &m.state
	s.Status = Running
	for paused := false; s.Status == Running && !paused; {
		err := ctx.Err()
		switch {
		case s.Next == len(m.code):
			s.Status, err = Halted, nil
		case s.Commands >= limit:
			s.Status, err = Limit, nil
		case err == nil:
			paused, err = m.runSlice(ctx, min(limit, s.Commands+slice), toOutput)
		}
		if flushErr := m.port.flush(); err == nil {
			err = flushErr
		}
		if err != nil {
			return *s, err
		}
	}
	return *s, nil
}

func (m *Machine) runSlice(ctx context.Context, until uint64, toOutput bool) (paused bool, err error) {
	s := &m.state
	for s.Status == Running {
		m.hurry(until)
		if s.Next == len(m.code) || s.Commands == until {
			break
		}
		pause := toOutput && m.code[s.Next] == '.'
		if err := m.step(ctx); err != nil || pause {
			return pause, err
		}
	}
	return false, nil
}
