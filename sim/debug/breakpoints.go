package debug

import (
	"cmp"
	"fmt"
	"slices"

	"bfcpu/asm"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
)

// Breakpoints is the commands that have one, as indexes into the source's Code, in order.
func (s *Session) Breakpoints() []int { return slices.Clone(s.breakpoints) }

// SetBreakpoint makes runs stop, or no longer stop, when the instruction that stands
// for a command reaches retire. Not during a move.
func (s *Session) SetBreakpoint(command int, on bool) { s.include(&s.breakpoints, command, on) }

// Watches is the cells that have one, in order.
func (s *Session) Watches() []int { return slices.Clone(s.watches) }

// SetWatch makes runs stop, or no longer stop, just after a cell changes. Not during a move.
func (s *Session) SetWatch(cell int, on bool) error {
	if cell < 0 || cell >= s.config.TapeCells {
		return fmt.Errorf("there is no cell %d: the tape's cells are 0 to %d", cell, s.config.TapeCells-1)
	}
	s.include(&s.watches, cell, on)
	return nil
}

func (s *Session) include(set *[]int, n int, on bool) {
	switch i, found := slices.BinarySearch(*set, n); {
	case on && !found:
		*set, s.stale = slices.Insert(*set, i, n), true
	case found && !on:
		*set, s.stale = slices.Delete(*set, i, i+1), true
	}
}

// breakPCs is the addresses of the instructions that have a breakpoint, in order.
func (s *Session) breakPCs() (words []int) {
	for _, command := range s.breakpoints {
		if s.pcsOf[command] == nil {
			s.pcsOf[command] = s.pcsFor(command)
		}
		words = append(words, s.pcsOf[command]...)
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// pcsFor finds where a command is executed: in the instruction that stands for the
// fewest other commands or, if it was optimised away, in that of the next
// command that was not. Of consecutive instructions with one span only the first counts,
// unless they are rounds of a loop that was unrolled.
func (s *Session) pcsFor(command int) []int {
	at, spans := int32(min(command, len(s.program.Source.Code))), s.program.Spans
	better := func(a, b asm.Span) bool {
		return cmp.Or(max(a.From, at)-max(b.From, at), a.To-a.From-(b.To-b.From), max(a.At-at, at-a.At)-max(b.At-at, at-b.At)) < 0
	}
	words := []int{len(spans) - 1} // The halt comes after every command.
	before := -1                   // The last instruction that is not padding.
	for pc, span := range spans[:len(spans)-1] {
		if span.To == span.From && s.program.Words[pc] == isa.Padding {
			continue
		}
		switch best := spans[words[0]]; {
		case span.To <= at:
		case better(span, best):
			words = append(words[:0], pc)
		case span == best && (before < 0 || spans[before] != span || s.firstSideExit(before) < before):
			words = append(words, pc)
		}
		before = pc
	}
	return words
}

// atCommand is the goal of reaching a command. The wide core has the first rounds
// of a short loop in one bundle and the rest in the next, and either will do.
func (s *Session) atCommand(command int) goal {
	words, slots := s.pcsFor(command), isa.Slots(s.config.CPU)
	first, last := words[0], words[0]
	for _, pc := range words {
		if pc/slots <= first/slots+1 {
			last = pc
		}
	}
	return goal{first: uint64(first), count: uint64(last - first + 1), armed: true}
}

// firstSideExit is the first instruction before pc in its bundle that is a side exit, or else pc.
func (s *Session) firstSideExit(pc int) int {
	for other := pc - pc%isa.Slots(s.config.CPU); other < pc; other++ {
		if s.program.Words[other].Test == isa.Leave {
			return other
		}
	}
	return pc
}

// outsideLoop is the goal of leaving the innermost loop of instructions that the one at pc opens or is in.
// On the wide core a loop begins with the first branch of the bundle that opens it.
func (s *Session) outsideLoop(pc int) (g goal, inLoop bool) {
	words := s.program.Words
	targets, err := model.Targets(words)
	for open := min(pc+isa.Slots(s.config.CPU), len(words)) - 1; open >= 0 && err == nil; open-- {
		if begin, end := s.firstSideExit(open), targets[open]; words[open].Test == isa.Open && begin <= pc && pc < end {
			return goal{first: uint64(end), count: -uint64(end - begin), armed: true}, true
		}
	}
	return goal{}, false
}
