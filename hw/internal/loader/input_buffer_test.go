package loader

import (
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/protocol"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

func justInputBuffer(m *rtl.Module) { inputBuffer(m, machine.NewlineLF) }

func TestInputBufferMakesOneLineFeedOfEnter(t *testing.T) {
	simtest.Wave(t, justInputBuffer, `
		datum      ---___---___---__________________
		data       0d 0d 0a 0a 0a 0a .. .. .. .. ..
		out_ready  ---------------------------------
		out_valid  _________---_________---_________
		out_data   .. .. .. 0a .. .. .. 0a .. .. ..
		credit     _________________________________`)
}

func TestInputBufferCreditsOnceTheProgramReads(t *testing.T) {
	b := simtest.New(t, justInputBuffer)
	b.Compact(`
		hosted       ----------------------
		out_ready    __-___________________
		credit_owed  ____-_-_-_-_-_-_-_-___
		credit       ___-_-_-_-_-_-_-_-____`)
	for range inputBytes {
		pulseFor(b, "datum")
	}
	b.Step(2)
	require.Zero(t, b.Get("overrun"))
	for range protocol.CreditBytes - 1 {
		pulseFor(b, "out_ready")
	}
	b.Compact(`
		out_ready    ____-_______
		credit_owed  ________-___
		credit       _______-____`)
}
