package ending_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa/model"
	"bfcpu/internal/protocol"
	"bfcpu/internal/view/ending"
	"bfcpu/machine"
	"bfcpu/sim"
	"bfcpu/sim/ref"
)

func TestEveryEnginesStatusConverts(t *testing.T) {
	for want, kinds := range map[ending.Kind][]ending.Kind{
		ending.Halted:      {ending.Of(sim.Halted), ending.Of(ref.Halted), ending.Of(model.Halted), ending.Of(protocol.Halted)},
		ending.Faulted:     {ending.Of(sim.Faulted), ending.Of(ref.Fault), ending.Of(model.Faulted), ending.Of(protocol.Fault)},
		ending.Limit:       {ending.Of(sim.Reached), ending.Of(ref.Limit), ending.Of(protocol.LimitReached)},
		ending.Interrupted: {ending.Of(ref.Running), ending.Of(model.Running), ending.Of(protocol.Stopped)},
		ending.Starved:     {ending.Of(sim.Starved)},
		ending.Arrived:     {ending.Of(sim.Triggered)},
	} {
		for i, kind := range kinds {
			require.Equal(t, want, kind, "entry %d", i)
		}
	}
}

func TestAdviceNamesSettingsOnlyAsTheCallerSpellsThem(t *testing.T) {
	spell := func(setting string, value any) string { return fmt.Sprintf("<%s %v>", setting, value) }
	r := ending.Run{Kind: ending.Faulted, Spec: machine.Spec{TapeCells: 100, EOF: machine.EOFZero}, Cell: -1, ReadsPastEnd: 2}
	require.Regexp(t, `^fault: cell -1 is off the left end of the tape; <start 64> leaves room there, and <bounds wrap> joins the ends; `+
		`the program read past the end of input 2 times, so it may want <eof [\w-]+> or <eof [\w-]+>$`, r.Text(spell))
	require.NotContains(t, r.Text(spell), "<eof zero>")
}

func TestOnlyAnOptimisedFaultCanBeApproximate(t *testing.T) {
	for level, approximate := range []bool{false, false, true} {
		r := ending.Run{Kind: ending.Faulted}
		require.Equal(t, 7, r.Locate(7, level, func() (int, int, bool) { return 0, 0, false }))
		require.Equal(t, approximate, r.Approximate, "-O%d", level)
	}
}
