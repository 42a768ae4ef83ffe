package sim

import (
	"bfcpu/machine"
	"bfcpu/target"
)

// Load returns a board that is ready to run a Brainfuck program, as bfcpu run
// makes it: fully optimised, and on the compiled engine. For other choices, give
// [New] the Config of a [target.Compile].
func Load(text string, spec machine.Spec) (*Board, error) {
	t, err := target.Compile("<program>", text, target.For(spec))
	if err != nil {
		return nil, err
	}
	return New(t.Config, Options{})
}
