// Package debug moves a simulated board through a run, forward and backward.
//
// Nothing is recorded cycle by cycle. Going back restores a snapshot and runs
// forward again, which repeats the run exactly. Breakpoints and watches are
// probes compiled into the simulator, so a run does not leave compiled code
// until one is hit.
//
// It serves the bfcpu command, and is not meant as a library.
package debug

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"bfcpu/asm"
	"bfcpu/hw"
	"bfcpu/internal/view/inspect"
	"bfcpu/sim"
)

// Options says where a session's input comes from, and what it may cost.
type Options struct {
	// Input is the start of the program's input. Nil is empty.
	Input io.Reader
	// Interactive makes a move return Starved when Input is used up, so that the
	// caller can Type more. Otherwise the program then sees the end of input.
	Interactive bool
	// SnapshotBytes bounds the memory for snapshots, though three are always kept. Zero is 256 MiB.
	SnapshotBytes int
	// FastForward lets long moves skip the netlist, as sim.Options.FastForward does. See Session.FastForwardNote.
	FastForward bool
}

// Session is one run of a program. It is not safe for concurrent use.
type Session struct {
	handle
	program *asm.Program
	config  hw.Config
	board   *sim.Board
	tape    sim.Tape
	probes  probes

	breakpoints, watches []int         // Commands and cells, in order.
	pcsOf                map[int][]int // What pcsFor gave for each breakpoint. A source may have thousands of them.
	stale                bool          // The board's probes are not those.
	countsByPC           bool
	fastForward          bool

	input   input
	output  output
	history history
	fault   struct {
		command, cell int
		sought, found bool
	}
}

// New powers on the processor c, whose ROM must hold program. The first move
// begins by running the start-up.
func New(program *asm.Program, c hw.Config, opt Options) (*Session, error) {
	if !slices.Equal(program.Words, c.Program) {
		return nil, errors.New("the chip's ROM holds another program than the one to debug")
	}
	s := &Session{program: program, config: c, pcsOf: map[int][]int{}, history: history{budget: cmp.Or(opt.SnapshotBytes, 256<<20)}}
	s.handle, s.fastForward = inspect.NewHandle(inspector{s}), opt.FastForward
	if err := s.build(); err != nil {
		return nil, err
	}
	s.input.open(opt)
	return s, nil
}

// Close frees the board.
func (s *Session) Close() { s.board.Close() }

// build makes a board with the present breakpoints and watches, at the present moment of the run.
func (s *Session) build() error {
	var p probes
	board, err := sim.New(s.config, sim.Options{Instrument: s.instrument(&p), FastForward: true})
	if err != nil {
		return err
	}
	if p.err != nil {
		board.Close()
		return p.err
	}
	if s.board != nil {
		board.Restore(s.board.Snapshot())
		s.board.Close()
	}
	s.board, s.tape, s.probes, s.stale = board, board.Tape(), p, false
	return nil
}

// Cell is the value of cell i, or zero if there is none. The instruction in retire has not yet changed it.
func (s *Session) Cell(i int) uint64 { return s.tape.Cell(i) }
