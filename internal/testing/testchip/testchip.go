// Package testchip makes the chips that tests run, with the fastest UART.
package testchip

import (
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/hw"
	"bfcpu/machine"
	"bfcpu/target"
)

// Compile assembles plain Brainfuck from a file that messages call test.b.
func Compile(t testing.TB, code string, spec machine.Spec, level int) *target.Target {
	t.Helper()
	return compile(t, code, target.Settings{Spec: spec, Level: level})
}

// CompileWithWipe is Compile with ! as a command.
func CompileWithWipe(t testing.TB, code string, spec machine.Spec, level int) *target.Target {
	t.Helper()
	return compile(t, code, target.Settings{Spec: spec, Level: level, Syntax: source.Options{Wipe: true}})
}

func compile(t testing.TB, code string, s target.Settings) *target.Target {
	t.Helper()
	s.ClocksPerBit = hw.MinClocksPerBit
	chip, err := target.Compile("test.b", code, s)
	require.NoError(t, err, "%.2000s on %+v", code, s)
	return chip
}
