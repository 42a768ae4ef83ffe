package ref_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/machine"
	"bfcpu/sim/ref"
)

func TestReplayNamesNoFaultBeyondTheInputThatItKept(t *testing.T) {
	var replay ref.Replay
	_, err := replay.Write(bytes.Repeat([]byte{1}, 16<<20+1))
	require.NoError(t, err)
	for code, want := range map[string]bool{",<+": true, ",[,]<+": false, ",": false} {
		src, err := source.Parse("p.b", []byte(code), source.Options{})
		require.NoError(t, err)
		_, _, found := replay.Fault(t.Context(), src, machine.Spec{CellBits: 8, TapeCells: 4, EOF: machine.EOFZero}, 0)
		require.Equal(t, want, found, code)
	}
}
