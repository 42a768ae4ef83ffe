package profile

import (
	"fmt"
	"iter"

	"bfcpu/internal/isa"
)

// loop is a pair of brackets in the source, whether or not the optimiser kept it.
type loop struct {
	open, end int // Its commands are Code[open:end].
	parent    int
	self      cycles
	total     uint64 // Run cycles, with the loops inside it.
}

// outermost is the index of the loop that stands for the whole program.
const outermost = 0

// nest is the loops of a source, each after its parent.
type nest struct {
	loops     []loop
	innermost []int32 // By command, and one more for the end of the source.
}

// nest charges every cycle to a loop.
func (p *Profile) nest() *nest {
	code := p.program.Source.Code
	n := &nest{loops: []loop{{end: len(code), self: p.boot}}, innermost: make([]int32, len(code)+1)}
	current := outermost
	for at, command := range code {
		if command == '[' {
			n.loops = append(n.loops, loop{open: at, parent: current})
			current = len(n.loops) - 1
		}
		n.innermost[at] = int32(current)
		if command == ']' {
			n.loops[current].end = at + 1
			current = n.loops[current].parent
		}
	}
	for c := range p.charges() {
		n.loops[n.innermost[c.command]].self.add(c.cycles)
	}
	for i := len(n.loops) - 1; i >= 0; i-- {
		l := &n.loops[i]
		if l.total += l.self.run(); i != outermost {
			n.loops[l.parent].total += l.total
		}
	}
	return n
}

// charge is cycles that one instruction spent for one command.
type charge struct {
	pc, command int
	cycles
}

// charges yields all cycles but those before the first instruction.
func (p *Profile) charges() iter.Seq[charge] {
	return func(yield func(charge) bool) {
		for pc, spent := range p.words {
			at, bracket := int(p.program.Spans[pc].At), p.bracket(pc)
			var guessed cycles
			if bracket != at {
				guessed[guess], spent[guess] = spent[guess], 0
			}
			for _, c := range []charge{{pc, at, spent}, {pc, bracket, guessed}} {
				if c.sum() > 0 && !yield(c) {
					return
				}
			}
		}
	}
}

// bracket is the command to blame for an instruction's mispredicts. In +[ one instruction
// both adds and branches, and the cost of skipping the loop belongs to the loop.
func (p *Profile) bracket(pc int) int {
	word, span := p.program.Words[pc], p.program.Spans[pc]
	if span.To > span.From {
		last := p.program.Source.Code[span.To-1]
		if (word.Test == isa.Open || word.Test == isa.Leave) && last == '[' || word.Test == isa.Loop && word.Ends == 1 && last == ']' {
			return int(span.To - 1)
		}
	}
	return int(span.At)
}

// Limits on the text that names a loop.
const (
	excerptBytes = 32
	longestRun   = 6
)

// excerpt spells a loop's commands, with long runs counted as the listing does.
func (p *Profile) excerpt(l *loop) string {
	var text []byte
	for code := p.program.Source.Code[l.open:l.end]; len(code) > 0; {
		n := 1
		for n < len(code) && code[n] == code[0] && code[0] != '[' {
			n++
		}
		piece := code[:n]
		if n > longestRun {
			piece = fmt.Appendf(nil, "%c{%d}", code[0], n)
		}
		if len(text)+len(piece) > excerptBytes {
			return string(text) + "~"
		}
		text, code = append(text, piece...), code[n:]
	}
	return string(text)
}
