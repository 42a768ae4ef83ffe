// Package asm is the optimising assembler: it turns a parsed program into
// instructions, and lists them beside their source.
//
// At every level the instructions give the same bytes as the source, end the same way
// and, if they halt, leave the same tape and head. docs/optimiser.md says how.
package asm

import (
	"cmp"
	"fmt"

	"bfcpu/asm/internal/bundle"
	"bfcpu/asm/internal/ir"
	"bfcpu/asm/internal/opt"
	"bfcpu/asm/source"
	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// Program is an assembled program. Its last instruction is always Halt, which carries
// the final move.
type Program struct {
	Source *source.Program
	Words  []isa.Word
	Spans  []Span // One for each instruction.
	Level  int    // The optimisation level that it was assembled at.

	spec machine.Spec
}

// Span ties an instruction to its source by indexes into Source.Code.
//
// The instruction stands for the commands from From up to but not including To. At -O2
// spans may overlap, and commands that were optimised away are in none. At is
// the command from which the instruction's access comes; for Halt it is len(Source.Code).
// At -O2 an instruction may fault on behalf of another command, which sim/ref's Replay finds.
type Span struct{ At, From, To int32 }

// MaxLevel is the highest optimisation level.
const MaxLevel = 2

// CheckLevel reports an optimisation level that does not exist.
func CheckLevel(level int) error {
	if level < 0 || level > MaxLevel {
		return fmt.Errorf("-O is %d, but the levels are 0, 1 and 2", level)
	}
	return nil
}

// Assemble translates src for one machine. Level 0 makes one instruction of each
// command, level 1 folds runs and moves, and level 2 runs every pass. For the
// wide core, a VLIW, the instructions are then packed into bundles, with padding.
// A program of more than 25 million instructions is refused.
func Assemble(src *source.Program, spec machine.Spec, level int) (*Program, error) {
	if err := cmp.Or(CheckLevel(level), spec.Validate()); err != nil {
		return nil, err
	}
	if roughWords(src.Code, spec, level) > maxWords {
		return nil, tooBig(src)
	}
	p := &Program{Source: src, Level: level, spec: spec}
	if level == 0 {
		p.Words, p.Spans = literal(src.Code, spec)
	} else {
		steps := ir.Fold(src.Code, spec)
		if level == 2 {
			if err := opt.Optimise(steps); err != nil {
				return nil, fmt.Errorf("%s: the optimiser went wrong, which is a bug in bfcpu; -O1 avoids it: %w", src.Name, err)
			}
			steps.Trim()
		}
		p.Words, p.Spans = emit(steps)
	}
	if p.Words != nil && isa.CoreOf(spec.CPU).Bundles() {
		p.Words, p.Spans = bundle.Pack(p.Words, p.Spans, spec, level, maxWords)
	}
	if p.Words == nil {
		return nil, tooBig(src)
	}
	isa.SetOrigin(p.Words, spec, level == MaxLevel)
	return p, nil
}
