package ref

import (
	"bytes"
	"flag"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

var long = flag.Bool("long", false, "also run the corpus rows that take seconds each")

func runRow(t *testing.T, row testenv.Row) {
	t.Helper()
	var out bytes.Buffer
	cfg := Config{Spec: row.Spec}
	cfg.TapeCells = row.Cells
	state, err := load(t, string(row.Source), cfg, bytes.NewReader(row.Input), &out).Run(t.Context(), 0)
	require.NoError(t, err)
	assert.Equal(t, Halted, state.Status)
	assert.Equal(t, row.Commands, state.Commands)
	assert.Equal(t, string(row.Output), out.String())
}

func TestCorpus(t *testing.T) {
	for _, row := range testenv.Manifest(t) {
		if *long || row.Commands < 3e8 {
			t.Run(row.Name, func(t *testing.T) { runRow(t, row) })
		}
	}
}
