package sim

import (
	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/hw"
	"bfcpu/machine"
)

// Load returns a board that is ready to run a Brainfuck program, as bfcpu run
// makes it: fully optimised, and on the compiled engine. For other choices, take
// its three steps yourself: [source.Parse], [asm.Assemble] and [New].
func Load(text string, spec machine.Spec) (*Board, error) {
	src, err := source.Parse("<program>", []byte(text), source.Options{})
	if err != nil {
		return nil, err
	}
	program, err := asm.Assemble(src, spec, 2)
	if err != nil {
		return nil, err
	}
	return New(hw.Config{Spec: spec, Program: program.Words}, Options{})
}
