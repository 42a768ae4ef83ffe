package memory

import (
	"testing"

	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

// small is a machine of four cells that runs the words, and then halts.
func small(words ...isa.Word) cpu.Config {
	return cpu.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 4}, Program: append(words, isa.Word{})}
}

func TestProgramROMGivesAWordACycleLate(t *testing.T) {
	c := small(isa.Word{Op: isa.Add, K: 7, Move: 2, Test: isa.Open}, isa.Word{Op: isa.Set, K: 9, Move: -1, Test: isa.Loop, Ends: 1})
	simtest.Wave(t, func(m *rtl.Module) { Program(m, c, 0) }, `
		op        ..   add  set  set  halt
		addr      0    1    2    2    ..
		enable    ----------_____-----_____
		move      ..   02   ff   ff   00
		constant  ..   07   09   09   00
		open      .....-----_______________
		loop      ....._____----------_____
		ends      ..   0    1    1    0`)
}

func TestProgramRAMHoldsWhatWasLoaded(t *testing.T) {
	c := cpu.Config{Spec: machine.Default(), ProgramWords: 4}
	simtest.Wave(t, func(m *rtl.Module) { Program(m, c, 0) }, `
		load_control   2005 ..   ..
		load_constant  41   ..   ..
		load_addr      3    ..   ..
		load_enable    -----__________
		addr           ..   3    ..
		enable         _____-----_____
		op             ..   ..   add
		move           ..   ..   05
		constant       ..   ..   41`)
}
