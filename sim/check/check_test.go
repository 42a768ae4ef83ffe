package check_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/hw"
	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
	"bfcpu/sim"
	"bfcpu/sim/check"
	"bfcpu/target"
)

// judge checks a processor that runs actual against the source claimed.
func judge(t *testing.T, claimed, actual string) (check.Result, error) {
	spec := machine.Spec{CellBits: 8, TapeCells: 16}
	assemble := func(code string) *asm.Program {
		chip, err := target.Compile("p.b", code, target.Settings{Spec: spec, ClocksPerBit: hw.DefaultClocksPerBit})
		require.NoError(t, err)
		return chip.Program
	}
	board, err := sim.New(hw.Config{Spec: spec, Program: assemble(actual).Words}, sim.Options{})
	require.NoError(t, err)
	defer board.Close()
	return check.Run(t.Context(), board, assemble(claimed), sim.Host{Input: strings.NewReader("ab"), MaxCycles: 3 << 20}, nil)
}

func TestAgreementCountsCommands(t *testing.T) {
	for code, want := range map[string]check.Result{
		",.,.,.++": {Stop: sim.Halted, Commands: 8},
		"+.<+":     {Stop: sim.Faulted, Commands: 3},
	} {
		got, err := judge(t, code, code)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
	got, err := judge(t, "+.[]", "+.[]")
	require.NoError(t, err)
	require.Equal(t, sim.Reached, got.Stop)
}

func TestTheLimitDoesNotWaitForInputThatTheBoardNeverWanted(t *testing.T) {
	chip := testchip.Compile(t, "+++,", machine.Spec{CellBits: 8, TapeCells: 16}, 0)
	program := chip.Program
	board, err := sim.New(chip.Config, sim.Options{})
	require.NoError(t, err)
	defer board.Close()
	for limit := uint64(1); board.RunCycles() < 6; limit++ {
		board.PowerOn(nil)
		unwanted := iotest.ErrReader(errors.New("input was read"))
		_, err := check.Run(t.Context(), board, program, sim.Host{Input: unwanted, MaxCycles: limit}, nil)
		require.NoError(t, err, "with a limit of %d", limit)
	}
}

// However far ahead the interpreter is, it must not be the one that waits for input.
func TestASilentInputHoldsUpNoRun(t *testing.T) {
	spec := machine.Spec{CellBits: 8, TapeCells: 16}
	for _, c := range []struct{ claimed, actual, want string }{
		{"-[>-[>[][][][][]<-]<-],", "-[>-[>[][][][][]<-]<-],", ""},
		{"+,", "+[]", "1:2: mismatch: the reference waits for input here after 1 commands, but the processor still runs"},
		{"+,", "++", "1:2: mismatch: the reference waits for input here, but the processor halts"},
		{",.", "+.", "1:1: mismatch: the reference waits for input here, but the processor goes on to write 0x01 as byte 1"},
	} {
		board, err := sim.New(testchip.Compile(t, c.actual, spec, 0).Config, sim.Options{})
		require.NoError(t, err)
		silent, _ := io.Pipe()
		result, err := check.Run(t.Context(), board, testchip.Compile(t, c.claimed, spec, 0).Program, sim.Host{Input: silent, MaxCycles: 1_100_000}, nil)
		if board.Close(); c.want != "" {
			require.ErrorContains(t, err, c.want)
			continue
		}
		require.NoError(t, err)
		require.Equal(t, sim.Reached, result.Stop)
	}
}

func TestFirstDifferenceIsPlaced(t *testing.T) {
	for _, c := range []struct{ claimed, actual, want string }{
		{",.+.+.", ",.-.-.", "1:4: mismatch: byte 2 of the output is 0x60 from the processor, but 0x62 from the reference"},
		{"+.+", "+..", "1:4: mismatch: the reference halts here, but the processor goes on to write 0x01 as byte 2"},
		{"+..", "+.+", "1:3: mismatch: the reference writes 0x01 here as byte 2, but the processor halts first"},
		{"+>+", "+<+", "1:3: mismatch: the processor faults here on cell -1, but the reference halts"},
		{"+<+", "+>+", "1:3: mismatch: the reference faults here on cell -1, but the processor halts"},
		{">>+", ">+>", "1:4: mismatch: cell 1 ends as 1 on the processor, but 0 on the reference"},
		{"+>>", "+><", "1:4: mismatch: the head ends on cell 0 on the processor, but 2 on the reference"},
		{"+[-]", "+[+-]", "1:5: mismatch: the reference halts here after 4 commands, but the processor still runs at cycle"},
	} {
		_, err := judge(t, c.claimed, c.actual)
		require.ErrorContains(t, err, "p.b:"+c.want)
	}
}
