package stream

import (
	"testing"

	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

func TestNewlineOutHoldsALineFeedForItsReturn(t *testing.T) {
	simtest.Wave(t, func(m *rtl.Module) { NewlineOut(m, machine.NewlineCRLF) }, `
		in_valid   ---------------------
		in_data    41 0a 0a 0a 0a 0a 0d
		in_ready   ---______---___------
		out_ready  ---___---------------
		out_data   41 0d 0d 0a 0d 0a 0d`)
	simtest.Wave(t, func(m *rtl.Module) { NewlineOut(m, machine.NewlineCR) }, `
		in_valid   ---------
		in_data    41 0a 0d
		out_ready  ---------
		out_data   41 0d 0d`)
}

func TestNewlineInDropsOnlyTheLineFeedAfterAReturn(t *testing.T) {
	simtest.Wave(t, func(m *rtl.Module) { NewlineIn(m, machine.NewlineCRLF) }, `
		in_valid   ---___---------------
		in_data    0d .. 0a 0a 0d 41 0a
		out_ready  ---------------------
		out_valid  ---______------------
		out_data   0a .. .. 0a 0a 41 0a`)
}
