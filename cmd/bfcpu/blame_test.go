//go:build linux

package main

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
	"bfcpu/sim/ref"
)

// faultOf runs a program that must fault, and gives what the command says.
func faultOf(t *testing.T, code, input string, flags ...string) string {
	t.Helper()
	cmd := process(t, "bfcpu", append([]string{"run", "-e", code}, flags...)...)
	var complaint strings.Builder
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaint
	require.Error(t, cmd.Run(), code)
	return complaint.String()
}

func TestFaultNamesTheCommandThatLeftTheTape(t *testing.T) {
	const division = ",>,<[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]"
	for _, cpu := range []string{"scalar", "wide"} {
		flags := []string{"--cpu", cpu, "--tape", "5", "--start", "2"}
		_, port := serveBoard(t, flags...)
		for _, c := range []struct{ code, input, want string }{
			{"<<,[-<+>]<[.]", "\x00", ":1:11: fault: cell -1 "},
			{"<<,[-<+>]<[.]", "\x01", ":1:7: fault: cell -1 "},
			{"<<,<[-]>[-<+>]", "\x00", ":1:5: fault: cell -1 "},
			{">,[>>>[-<]<]", "\x03", ":1:7: fault: cell 6 "},
			// One instruction faults for both paths, so no fixed table could name both commands.
			{"<<" + division, "\x09\x02", ":1:20: fault: cell 5 "},
			{"<<" + division, "\x09\x01", ":1:31: fault: cell 5 "},
		} {
			require.Contains(t, faultOf(t, c.code, c.input, flags...), c.want)
			require.Contains(t, faultOf(t, c.code, c.input, "--port", port), c.want)
		}
	}
}

func TestProfileNamesTheSameCommand(t *testing.T) {
	said, err := process(t, "bfcpu", "profile", "--end-marker", "!", "--newline", "crlf", "-e", ",,----------[-<+>]<[.]!\r\r").CombinedOutput()
	require.Error(t, err)
	require.Contains(t, string(said), ":1:20: fault: cell -1 ")
}

func TestFaultBeyondTheReplayIsCalledApproximate(t *testing.T) {
	const code, doubt = "-[-]<+", "this place is approximate"
	require.Contains(t, faultOf(t, code, "", "--cell-bits", "64"), doubt)
	require.NotContains(t, faultOf(t, code, ""), doubt)
	require.Contains(t, faultOf(t, strings.Repeat(",", 100)+code, "", "--cell-bits", "64"), doubt, "in place of a cure, it names --eof")
}

// Only the few programs whose faulting instruction misleads are worth a process.
func TestRandomFaultsAreNamedAsTheReferenceNamesThem(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 18))
	for misleading := 0; misleading < 24; {
		c := []func(*rand.Rand) bfgen.Case{bfgen.New, bfgen.Branching}[misleading%2](r)
		c.Spec.CPU = machine.CPU(misleading / 2 % 2)
		program := testchip.CompileWithWipe(t, string(c.Code), c.Spec, 2).Program
		judge, err := ref.New(program.Source, ref.Config{Spec: c.Spec}, bytes.NewReader(c.Input), io.Discard)
		require.NoError(t, err)
		want, err := judge.Run(t.Context(), 20_000)
		require.NoError(t, err)
		if want.Status != ref.Fault || bytes.ContainsRune(c.Code, '!') {
			continue
		}
		m, err := model.New(program.Words, c.Spec, c.Input)
		require.NoError(t, err)
		if m.Run(1_000_000); int(program.Spans[m.PC].At) == want.Next {
			continue
		}
		misleading++
		s := c.Spec
		flags := fmt.Sprintf("--engine evaluator --cpu %v --cell-bits %d --tape %d --start %d --eof %v", s.CPU, s.CellBits, s.TapeCells, s.StartCell, s.EOF)
		require.Contains(t, faultOf(t, string(c.Code), string(c.Input), strings.Fields(flags)...), fmt.Sprintf(":1:%d: fault: cell %d ", want.Next+1, want.Head), c)
	}
}
