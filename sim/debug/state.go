package debug

import (
	"bfcpu/sim/internal/ledger"
)

// The stages of the pipeline, as indexes into State.Stages.
const (
	Fetch = iota
	Decode
	Read
	Execute
	Retire
	Stages
)

// Stage is the word in one stage of the pipeline.
type Stage struct {
	Valid   bool // Otherwise the stage is empty, and the rest is zero.
	PC      int
	Cell    int  // The cell that it visits, from Read on.
	Flushed bool // The coming edge drops it.
	Held    bool // The coming edge leaves it here.
}

// State is the processor in one cycle, before the edge that ends it.
type State struct {
	Cycle  uint64
	Stages [Stages]Stage
	// Doing says in a few words how the cycle is spent, unless a word simply retires.
	Doing string

	PC   int // The next word to take effect: the oldest in the pipeline.
	Head int // The cell that it visits, or the one before if it has not passed decode.

	Acc     uint64
	Visited uint64 // The value that the word in execute finds in its cell.
	Writes  bool   // The word in retire writes its cell at the coming edge,
	Result  uint64 // with this.

	Halted, Faulted, LostInput bool

	// The cycles so far, by the columns of a profile. A cycle of work is a word retired.
	Work, Guess, Pause, Stall, UART uint64

	BytesRead, BytesWritten uint64 // As the line spells them. Written bytes take a while to reach the host.
}

// RunCycles counts the cycles spent executing, as sim.Board does.
func (s *State) RunCycles() uint64 { return s.Work + s.Guess + s.Pause + s.Stall }

// State reads the present cycle from the hardware.
func (s *Session) State() State {
	n, e := &s.probes, s.board.Engine()
	uses := e.Tally(useTally)
	state := State{
		Cycle: s.board.Cycles(), Stages: s.stages(), Doing: s.doing(),
		Head: s.config.Cell(s.get(n.heads[Read])), Acc: s.get(n.acc), Visited: s.get(n.visited),
		Halted: s.high(n.halted), Faulted: s.high(n.fault), LostInput: s.board.LostInput(),
		Work: uses[ledger.Work], Guess: uses[ledger.Guess], Pause: uses[ledger.Pause] + uses[ledger.Fill],
		Stall: uses[ledger.Stall], UART: uses[ledger.UART],
		BytesRead: e.Tally(readTally)[0], BytesWritten: e.Tally(writtenTally)[0],
	}
	for i, stage := range state.Stages {
		if stage.Valid {
			state.PC = stage.PC
		}
		if stage.Valid && i >= Read {
			state.Head = stage.Cell
		}
	}
	if use := ledger.Use(s.get(n.Use)); use == ledger.Start {
		state.Head = s.config.StartCell
	} else if use == ledger.Work {
		for _, port := range n.writes {
			if s.high(port.Enable) {
				state.Writes, state.Result = true, s.get(port.Data)
			}
		}
	}
	return state
}

func (s *Session) stages() (stages [Stages]Stage) {
	for i, tap := range s.probes.stages {
		if !s.high(tap.Present) {
			continue
		}
		stages[i] = Stage{Valid: true, PC: int(s.get(tap.Value)), Flushed: s.high(tap.Dropped), Held: s.high(tap.Held)}
		if i >= Read {
			stages[i].Cell = s.config.Cell(s.get(s.probes.heads[i]))
		}
	}
	// In the last cycle of a pause, fetch goes on and the word leaves.
	stages[Retire].Held = stages[Retire].Held && !stages[Fetch].Valid
	return stages
}

var (
	doingByState = map[string]string{
		"send": "waiting for the UART", "receive": "waiting for input", "multiply": "multiplying",
		"wipe": "clearing the tape", "halt": "halt", "fault": "fault",
	}
	doingByUse = [ledger.Uses]string{
		ledger.Guess: "refilling after a wrong guess", ledger.Pause: "refilling after a pause",
		ledger.Stall: "the gap that a stall left", ledger.Fill: "filling", ledger.Start: "starting up",
	}
)

func (s *Session) doing() string {
	n := &s.probes
	use, state := ledger.Use(s.get(n.Use)), n.state.Labels[s.get(n.state.Node)]
	switch {
	case !s.high(n.stages[Retire].Present):
		return doingByUse[use]
	case s.high(n.Returns):
		return "back to the mark"
	case s.high(n.wrongGuess):
		return "wrong guess"
	case use == ledger.Work && state == "send":
		return "output"
	case use == ledger.Work && state == "receive":
		return "input"
	}
	return doingByState[state]
}
