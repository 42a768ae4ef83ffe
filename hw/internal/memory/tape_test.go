package memory

import (
	"testing"

	"bfcpu/hw/internal/cpu"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

func tapeOf(cells, banks int) func(*rtl.Module) {
	return func(m *rtl.Module) {
		Tape(m, cpu.Config{Spec: machine.Spec{CellBits: 8, TapeCells: cells}, TapeBanks: banks})
	}
}

func TestTapeReadsOneCellWhileItWritesAnother(t *testing.T) {
	simtest.Wave(t, tapeOf(4, 0), `
		write       ------______
		write_addr  01 03 .. ..
		write_data  41 42 .. ..
		read        ___------___
		read_addr   .. 01 03 ..
		read_data   .. .. 41 42
		busy        ____________`)
}

func TestTapeClearsACellInEachCycle(t *testing.T) {
	simtest.Wave(t, tapeOf(3, 0), `
		write       ------_____________________
		write_addr  00 02 .. .. .. .. .. .. ..
		write_data  41 42 .. .. .. .. .. .. ..
		clear       ______------------_________
		cleared     _______________---_________
		read        __________________------___
		read_addr   .. .. .. .. .. .. 00 02 ..
		read_data   .. .. .. .. .. .. .. 00 00`)
}

func TestBankedTapeRefusesAReadOfTheBankBeingWritten(t *testing.T) {
	// Cells 1 and 5 share a bank; cell 2 has another.
	simtest.Wave(t, tapeOf(8, 4), `
		write       ---------_________
		write_addr  01 02 05 .. .. ..
		write_data  41 42 45 .. .. ..
		read        ___------------___
		read_addr   .. 01 01 01 05 ..
		busy        ______---_________
		read_data   .. .. 41 .. 41 45`)
}

func TestBankedTapeClearsAllBanksAtOnce(t *testing.T) {
	simtest.Wave(t, tapeOf(8, 4), `
		write       ---_______________
		write_addr  07 .. .. .. .. ..
		write_data  47 .. .. .. .. ..
		clear       ___---------______
		cleared     _________---______
		read        ____________---___
		read_addr   .. .. .. .. 07 ..
		read_data   .. .. .. .. .. 00`)
}
