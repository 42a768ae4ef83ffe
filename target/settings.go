package target

import (
	"fmt"
	"unicode/utf8"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/hw"
	"bfcpu/machine"
)

// Settings are the command's machine flags, with no dialect left to resolve.
// Start from [For] or [Dialect.Settings].
type Settings struct {
	machine.Spec
	Syntax source.Options

	Level        int // The optimisation level, as -O gives it.
	ClocksPerBit int // The length of a UART bit.
	ProgramWords int // The size of program memory. Zero fits it to the program.
}

// For returns the usual settings for a machine: plain Brainfuck, fully optimised.
func For(spec machine.Spec) Settings {
	return Settings{Spec: spec, Level: asm.MaxLevel, ClocksPerBit: hw.DefaultClocksPerBit}
}

// Validate reports settings that no program could run with, naming the flag at fault.
func (s Settings) Validate() error {
	if err := asm.CheckLevel(s.Level); err != nil {
		return err
	}
	if s.ClocksPerBit == 0 { // To an hw.Config, that would mean the default.
		return fmt.Errorf("--clocks-per-bit is 0, but the UART needs %d or more", hw.MinClocksPerBit)
	}
	return s.Spec.Validate()
}

// SetEndMarker makes the one character in text end the source.
func (s *Settings) SetEndMarker(text string) error {
	if utf8.RuneCountInString(text) != 1 || !utf8.ValidString(text) {
		return fmt.Errorf("--end-marker is %.40q, but it takes one character, such as '!'", text)
	}
	s.Syntax.EndMarker, _ = utf8.DecodeRuneInString(text)
	return nil
}
