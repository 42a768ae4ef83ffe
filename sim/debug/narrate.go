package debug

import (
	"context"
	"fmt"
	"slices"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/view/advice"
	"bfcpu/internal/view/ending"
	"bfcpu/internal/view/inspect"
	"bfcpu/sim/ref"
)

// bubbles says why no instruction retires.
var bubbles = [anatomy.Uses]string{
	anatomy.Guess: "bubble after a mispredict", anatomy.Pause: "bubble after a multi-cycle instruction",
	anatomy.Stall: "bubble from a stall", anatomy.Fill: "the pipeline is filling",
}

// doing is State.Doing: the core's own account of the cycle or of a stall, or else the cause of the bubble in retire.
func (s *Session) doing() string {
	for _, e := range s.probes.taps.Events {
		if s.value(e.When) != 0 {
			return e.Text
		}
	}
	stages := s.words()
	for _, w := range slices.Concat(stages...) {
		if w.Stall != "" {
			return w.Stall
		}
	}
	if len(stages[len(stages)-1]) > 0 {
		return ""
	}
	return bubbles[s.use()]
}

func (i inspector) Narrate(stop Stop, v inspect.Voice) inspect.Story {
	state, program := i.s.State(), i.s.program
	kind, pc := stop.Reason, state.PC
	switch {
	case kind == Breakpoint:
		pc = i.s.breakingPC(pc)
	case kind == Watch || kind == Starved || kind == NoLoop:
	case state.Faulted:
		kind = Faulted
	case state.Halted:
		kind = Halted
	}
	run := ending.Run{
		Kind: kind, Spec: i.s.config.Spec, Cell: state.Head, LostInput: state.LostInput, ReadsPastEnd: i.s.board.ReadsPastEnd(),
	}
	command := run.Locate(int(program.Spans[min(pc, len(program.Spans)-1)].At), program.Level, i.s.replayFault)
	at := program.Source.Position(command)
	place := v.Place(at.Line, at.Column)

	var text string
	switch {
	case kind == Watch:
		text = fmt.Sprintf("watch: cell %d went from %s to %s", stop.Cell, v.Value(stop.Old), v.Value(stop.New))
	case kind == Breakpoint:
		text = "breakpoint at " + place
	case kind == NoLoop:
		text = "this instruction is in no loop; the optimiser may have folded it"
	case kind == Faulted:
		text = place + ": " + run.Text(v.Setting)
	case kind == Halted || kind == Starved:
		text = run.Text(v.Setting)
	case state.RunCycles() == 0 && (len(i.s.history.moments) == 0 || state.Cycle == i.s.history.moments[0].cycle()):
		text = fmt.Sprintf("ready: the program starts here, after %s cycles of clearing and linking", advice.Grouped(state.Cycle))
	case state.Doing != "":
		text = state.Doing
	default:
		text = "retiring the instruction at " + place
	}
	return inspect.Story{Kind: kind, Command: command, Text: text}
}

// replayFault finds where the source leaves the tape. A session has one ending, so it looks once.
func (s *Session) replayFault() (command, cell int, found bool) {
	if f := &s.fault; !f.sought {
		var replay ref.Replay
		_, _ = replay.Write(s.input.known)
		f.command, f.cell, f.found = replay.Fault(context.Background(), s.program.Source, s.config.Spec, s.board.RunCycles()-s.board.SkippedCycles())
		f.sought = true
	}
	return s.fault.command, s.fault.cell, s.fault.found
}

// breakingPC is the oldest instruction in retire that has a breakpoint, or else pc.
func (s *Session) breakingPC(pc int) int {
	stages, breaks := s.words(), s.breakPCs()
	for _, w := range stages[len(stages)-1] {
		if slices.Contains(breaks, w.PC) {
			return w.PC
		}
	}
	return pc
}
