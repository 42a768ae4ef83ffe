package target_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/fpga"
	"bfcpu/hw"
	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
	"bfcpu/sim"
	"bfcpu/sim/debug"
	"bfcpu/target"
)

func TestInstructionsAreRefusedByAnotherMachine(t *testing.T) {
	scalar8 := machine.Spec{CellBits: 8, TapeCells: 64}
	wide8, scalar16 := scalar8, scalar8
	wide8.CPU, scalar16.CellBits = machine.CPUWide, 16
	ring64, ring4 := scalar8, scalar8
	ring64.Bounds, ring4.Bounds, ring4.TapeCells = machine.BoundsWrap, machine.BoundsWrap, 4
	board, err := fpga.Lookup("ulx3s-25f")
	require.NoError(t, err)
	for _, mismatch := range []struct {
		from, to machine.Spec
		says     string
	}{
		{wide8, scalar8, "assembled for the wide core with 8-bit cells, but this is the scalar core"},
		{scalar8, wide8, "assembled for the scalar core with 8-bit cells, but this is the wide core"},
		{scalar8, scalar16, "with 8-bit cells, but this is the scalar core with 16-bit cells"},
		{scalar16, scalar8, "with 16-bit cells, but this is the scalar core with 8-bit cells"},
		{ring4, scalar8, "wraps differently from this one, which has --bounds fault --tape 64"},
		{ring4, ring64, "--bounds wrap --tape 64"},
		{scalar8, ring4, "--bounds wrap --tape 4"},
	} {
		// Each of these instructions is legal on both machines, and there are a bundle's worth.
		program := testchip.Compile(t, ">,>,.", mismatch.from, 2).Program
		c := hw.Config{Spec: mismatch.to, Program: program.Words}
		for name, construct := range map[string]func() (any, error){
			"hw.Build":     func() (any, error) { return hw.Build(c) },
			"hw.BuildCore": func() (any, error) { return hw.BuildCore(c) },
			"sim.New":      func() (any, error) { return sim.New(c, sim.Options{}) },
			"debug.New":    func() (any, error) { return debug.New(program, c, debug.Options{}) },
			"Board.Fit":    func() (any, error) { return board.Fit(c, fpga.Timing{}) },
		} {
			_, err := construct()
			require.ErrorContains(t, err, mismatch.says, name)
		}
	}
}

func TestInstructionsThatSuitAnotherTapeAreAccepted(t *testing.T) {
	for level, bounds := range []machine.Bounds{machine.BoundsWrap, machine.BoundsWrap, machine.BoundsFault} {
		c := testchip.Compile(t, ">+>+.", machine.Default(), level).Config
		c.TapeCells, c.Bounds = 4, bounds
		require.NoError(t, c.Validate(), "-O%d", level)
	}
}

func TestTheDebuggerRefusesAProgramThatIsNotInTheROM(t *testing.T) {
	one, other := testchip.Compile(t, "+.", machine.Default(), 0), testchip.Compile(t, "+++.", machine.Default(), 0)
	_, err := debug.New(one.Program, other.Config, debug.Options{})
	require.ErrorContains(t, err, "another program")
}

func TestWithNoSourceTheChipHasALoaderForTheSameSyntax(t *testing.T) {
	s := target.For(machine.Default())
	require.NoError(t, s.SetEndMarker("!"))
	chip, err := target.New(nil, s)
	require.NoError(t, err)
	require.Nil(t, chip.Program)
	require.Equal(t, hw.Syntax{EndMarker: '!'}, chip.Config.Syntax)
	require.Equal(t, 16384, chip.Config.ProgramWords)
}

func TestAFileOfP2KeepsItsSyntaxOnAnotherDialectsMachine(t *testing.T) {
	classic := target.Dialects()[1]
	s := classic.Reading("ADD.P2").Settings()
	require.True(t, s.Syntax.P2)
	require.Equal(t, []int{30000, 29999}, []int{s.TapeCells, s.StartCell})
	require.Equal(t, classic.Settings(), classic.Reading("add.b").Settings())
}
