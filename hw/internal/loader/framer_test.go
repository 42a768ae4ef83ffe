package loader

import (
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/protocol"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

func TestFramerPrefixesOutput(t *testing.T) {
	b := simtest.New(t, func(m *rtl.Module) { framer(m, machine.NewlineLF) })
	b.Wave(`
		may_output    ___---------------------------
		output_valid  ---------_____________________
		output_data   0a 0a 0a .. .. .. .. .. .. ..
		output_ready  ______---_____________________
		line_valid    _________---------------______
		line_data     .. .. .. 0d 0d 0a 0a 0a .. ..
		line_ready    ____________---______---______
		idle          ------__________________------`)
	b.Step(8)
	b.Wave(`
		hosted        ---------------
		output_valid  ------_________
		output_data   13 13 .. .. ..
		line_valid    ______------___
		line_data     .. .. 10 13 ..
		line_ready    ---------------`)
}

func TestFramerSealsEachCheck(t *testing.T) {
	b := simtest.New(t, func(m *rtl.Module) { framer(m, machine.NewlineLF) })
	var want protocol.Encoder
	var got []byte
	for range 2 {
		want.Code('a')
		want.Check()
		for _, sent := range []uint64{'a', protocol.Check} {
			b.Set("chars_data", sent)
			b.Set("chars_valid", 1)
			b.StepUntil("chars_ready", 1, 12)
			b.Set("chars_valid", 0)
			for b.Get("idle") == 0 {
				b.StepUntil("line_valid", 1, 12)
				got = append(got, byte(b.Get("line_data")))
				pulseFor(b, "line_ready")
			}
		}
	}
	require.Equal(t, want.Take(), got)
}
