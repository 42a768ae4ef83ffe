package hw_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/machine"
)

func TestTheTableOfCoresAgreesWithTheHardware(t *testing.T) {
	for i, name := range machine.Names[machine.CPU]() {
		c := hw.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 64, CPU: machine.CPU(i)}, ProgramWords: 64}
		design, err := hw.Build(c)
		require.NoError(t, err)
		core, chip := isa.CoreOf(c.CPU), anatomy.Of(design.Netlist())
		assert.Len(t, chip.Stages, core.Stages, name)
		assert.Len(t, chip.Last().Slots, core.Slots, name)

		tape, program, serial := chip.RAMs(design.Netlist())
		assert.Equal(t, core.Banks, len(tape) != isa.Lanes, name)
		assert.Len(t, program, 2*core.Slots+1, "%s: two RAMs for each slot, and the jump table", name)
		assert.NotEmpty(t, serial, name)
	}
}
