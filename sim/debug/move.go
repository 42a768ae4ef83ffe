package debug

import (
	"math"

	"bfcpu/internal/view/ending"
	"bfcpu/internal/view/inspect"
	"bfcpu/sim"
)

// Until is what a move runs to.
type Until uint8

// The ends of moves. The last three also stop at breakpoints and watches.
const (
	AtCycle   Until = iota // Move.Cycle, or as near as the program's start and end allow.
	NextWord               // An instruction reaches retire.
	NextBreak              // Nothing but a breakpoint or a watch.
	OutOfLoop              // An instruction reaches retire that is outside the loop which Move.Word opens or is in.
	AtCommand              // The instruction for Move.Command reaches retire.
)

// Move is a request to go to another moment of the run. The zero value goes to the program's start.
type Move struct {
	Until    Until
	Backward bool // AtCycle ignores it.
	Cycle    uint64
	Word     int
	Command  int
	Within   uint64 // If not zero, a move forward has arrived after that many cycles. AtCycle ignores it.
}

// Reason is why a move ended.
type Reason = ending.Kind

// The reasons.
const (
	Arrived     = ending.Arrived     // The move is complete.
	Breakpoint  = ending.Breakpoint  // The instruction in retire has one.
	Watch       = ending.Watch       // The last edge changed a watched cell.
	Started     = ending.Started     // There is nothing further back.
	Halted      = ending.Halted      // The program has halted, so there is nothing further on.
	Faulted     = ending.Faulted     // The program has faulted, so there is nothing further on.
	Starved     = ending.Starved     // The program waits for Type or EndInput.
	Interrupted = ending.Interrupted // The caller asked.
	NoLoop      = ending.NoLoop      // The instruction for OutOfLoop is in no loop, so nothing moved.
)

// Stop is how a move ended: its Reason and, for Watch, the Cell with its Old and New values.
type Stop = inspect.Stop

// sliceCycles is how far the board runs between calls to a move's goOn: a few milliseconds.
const sliceCycles = 1 << 16

// Go makes a move. It calls goOn every few milliseconds, and stops if that
// returns false. goOn may look at the session, but not change it.
func (s *Session) Go(m Move, goOn func() bool) (Stop, error) {
	if s.stale {
		if err := s.build(); err != nil {
			return Stop{}, err
		}
	}
	if stop, err := s.startUp(goOn); err != nil || stop.Reason != Arrived {
		return stop, err
	}

	g := goal{armed: true}
	switch m.Until {
	case AtCycle:
		return s.goTo(m.Cycle, goOn)
	case NextWord:
		g = goal{count: math.MaxUint64}
	case NextBreak:
		if m.Backward && len(s.breakpoints)+len(s.watches) == 0 {
			return s.goTo(0, goOn)
		}
	case OutOfLoop:
		var inLoop bool
		if g, inLoop = s.outsideLoop(m.Word); !inLoop {
			return Stop{Reason: NoLoop}, nil
		}
	case AtCommand:
		g = s.atCommand(m.Command)
	}
	if m.Backward {
		return s.retreat(g, goOn)
	}
	until := uint64(sim.Forever)
	if now := s.board.Cycles(); m.Within > 0 {
		until = now + min(m.Within, until-now)
	}
	stop, _, err := s.advance(until, g, goOn)
	return stop, err
}

// startUp runs to the fetch of the first instruction, which is where history begins.
func (s *Session) startUp(goOn func() bool) (Stop, error) {
	if len(s.history.moments) > 0 {
		return Stop{}, nil
	}
	for !s.high(s.probes.started) {
		if _, err := s.board.Advance(s.board.Cycles() + sliceCycles); err != nil {
			return Stop{}, err
		}
		if !goOn() {
			return Stop{Reason: Interrupted}, nil
		}
	}
	s.remember()
	// The engine forgets that clearing wrote every page, which later snapshots then need not read.
	s.restore(s.history.moments[0])
	return Stop{}, nil
}

// runTo is advance, but leaves the last lead cycles before until to the netlist, and may stop with the pipeline
// refilling. With no goOn it only repeats what has been run before, so it serves no pins and cannot be interrupted.
func (s *Session) runTo(until, lead uint64, g goal, goOn func() bool) (stop Stop, met bool, err error) {
	s.aim(g)
	before := make([]uint64, len(s.watches))
	for now := s.board.Cycles(); now < until; now = s.board.Cycles() {
		next := s.planSlice(until, lead, g)
		// The engine stops when a probe changes, which in a loop of one instruction it never would.
		if s.high(s.probes.atGoal) || s.high(s.probes.atBreakpoint) {
			next = now + 1
		}
		for i, cell := range s.watches {
			before[i] = s.tape.Cell(cell)
		}
		pins, err := s.board.Advance(next)
		if err != nil {
			return Stop{}, false, err
		}
		s.output.add(s.board.Received())
		if s.history.due(s.board.Cycles()) {
			s.remember()
		}
		if stop, met := s.meets(g, before); met && s.board.Cycles() > now {
			return stop, true, nil
		}
		if goOn == nil {
			continue
		}
		if reason, err := s.serve(pins, goOn); err != nil || reason != Arrived {
			return Stop{Reason: reason}, false, err
		}
		if s.board.Cycles() < until && !goOn() {
			return Stop{Reason: Interrupted}, false, nil
		}
	}
	return Stop{}, false, nil
}

// meets checks the goal, given the watched cells as they were before the last edge.
func (s *Session) meets(g goal, before []uint64) (Stop, bool) {
	for i, cell := range s.watches {
		if now := s.tape.Cell(cell); g.armed && now != before[i] {
			return Stop{Reason: Watch, Cell: cell, Old: before[i], New: now}, true
		}
	}
	if s.high(s.probes.atBreakpoint) {
		return Stop{Reason: Breakpoint}, true
	}
	return Stop{}, s.high(s.probes.atGoal)
}

// serve answers the chip's pins. It returns Arrived if the run can go on.
func (s *Session) serve(pins sim.Stop, goOn func() bool) (Reason, error) {
	switch pins {
	case sim.Halted, sim.Faulted:
		return ending.Of(pins), nil
	case sim.Starved:
		return s.feed(goOn)
	default:
		return Arrived, nil
	}
}
