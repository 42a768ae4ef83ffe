// Package target is the step from settings and a source to a chip. It keeps a
// program's instructions together with the processor that they were assembled for.
package target

import (
	"fmt"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/hw"
)

// Target is a program with the configuration of the chip that runs it.
type Target struct {
	// Program is nil for a chip that loads its programs over the UART.
	Program *asm.Program
	// Config is what [hw.Build], the simulator and the FPGA flow take.
	Config hw.Config
}

// loaderWords is the size of a loader's program memory unless the settings give one.
const loaderWords = 1 << 14

// Compile parses a source text, which messages call name, and passes it to [New].
func Compile(name, text string, s Settings) (*Target, error) {
	src, err := source.Parse(name, []byte(text), s.Syntax)
	if err != nil {
		return nil, err
	}
	return New(src, s)
}

// New assembles src and describes a chip that has it in ROM. If src is nil,
// the chip has the serial loader instead.
func New(src *source.Program, s Settings) (t *Target, err error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	t = &Target{Config: hw.Config{Spec: s.Spec, ClocksPerBit: s.ClocksPerBit, ProgramWords: s.ProgramWords}}
	if src == nil {
		t.Config.Syntax = hw.Syntax{Strict: s.Syntax.Strict, EndMarker: s.Syntax.EndMarker, HashComments: s.Syntax.HashComments, Wipe: s.Syntax.Wipe}
		if s.ProgramWords == 0 {
			t.Config.ProgramWords = loaderWords
		}
	} else {
		if t.Program, err = asm.Assemble(src, s.Spec, s.Level); err != nil {
			return nil, err
		}
		t.Config.Program, t.Config.Listing = t.Program.Words, t.list
	}
	if err := t.Config.Validate(); err != nil {
		return nil, err
	}
	return t, nil
}

// list is the comment beside an instruction in the Verilog.
func (t *Target) list(pc int) string {
	at := t.Program.Source.Position(int(t.Program.Spans[pc].At))
	return fmt.Sprintf("%-18s line %d, column %d", t.Program.Disassemble(pc), at.Line, at.Column)
}
