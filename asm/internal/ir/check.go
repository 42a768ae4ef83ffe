package ir

import (
	"errors"
	"fmt"
	"strings"

	"bfcpu/internal/isa"
)

// Check reports the first step that breaks a rule which every pass relies on.
func (p *Program) Check() error {
	depth, loaded, mask := 0, false, p.Spec.CellMask()
	for i := range p.Steps {
		s := &p.Steps[i]
		var broken string
		switch {
		case s.Op == Nop:
			broken = "was struck out but not swept up"
		case s.K > mask:
			broken = "has a constant wider than a cell"
		case s.Op.Revises() && s.K > isa.MaxOperand(p.Spec.CellBits), s.Op.Revises() && s.Op != Mul && p.Spec.MulOnly:
			broken = "is more than the mul instruction can do"
		case s.Cell != p.Name(s.Cell):
			broken = "has a name that laps the ring"
		case s.Op.UsesAcc() && !loaded:
			broken = "uses an accumulator that its region has not loaded"
		case s.Op.Bracket() && s.Op != Open && depth == 0:
			broken = "is outside any bracket"
		case s.Op == Halt && (depth > 0 || i != len(p.Steps)-1):
			broken = "is not the end of the program"
		case s.Span.At < s.Span.From || s.Span.At > s.Span.To:
			broken = "blames a command that it does not stand for"
		}
		if broken != "" {
			return fmt.Errorf("step %d (%s) %s", i, p.format(*s), broken)
		}
		loaded = s.Op.Loads() || loaded && (s.Op.Arithmetic() || s.Op == Back || s.Notes&Carries != 0)
		switch s.Op {
		case Open:
			depth++
		case Close, End:
			depth--
		case Halt:
			return nil
		default:
		}
	}
	return errors.New("the program has no halt")
}

var opNames = [...]string{
	"nop", "add", "set", "copy", "take", "mac", "put", "addif", "setif", "mul", "min", "ifeq", "ifne", "over", "div",
	"out", "in", "wipe", "back", "[", "]", "end", "again", "halt",
}

// String prints the steps on one line, as in "[@0 add@0:-1 out@1 ]@0 halt@0".
func (p *Program) String() string {
	texts := make([]string, len(p.Steps))
	for i, s := range p.Steps {
		texts[i] = p.format(s)
	}
	return strings.Join(texts, " ")
}

func (p *Program) format(s Step) string {
	text := fmt.Sprintf("%s@%d", opNames[s.Op], s.Cell)
	if s.Op >= Add && s.Op <= SetIf || s.Op.Revises() && s.Op.Function().HasOperand() {
		text += fmt.Sprintf(":%d", Signed(s.K, p.Spec.CellBits))
	}
	return text
}
