package gatesim

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

// The first column is the iCE40's RAM, and the second that of the other families.
func TestRAMsAreUnknownWhereTheChipPromisesNothing(t *testing.T) {
	testenv.Tool(t, "iverilog")
	testenv.Tool(t, "yosys")
	r := Run{Scratch: t.TempDir()}
	models, err := r.models("SB_RAM40_4K")
	require.NoError(t, err)
	require.NoError(t, r.write("rams.v", ice40RAM+blockRAM))
	require.NoError(t, r.write("zeros.bits", strings.Repeat("0\n", 1024)))
	source, err := filepath.Abs("testdata/ram_bench.v")
	require.NoError(t, err)
	_, err = r.run(t.Context(), "iverilog", append(models, "-g2012", "-s", "bench", "-o", "bench.vvp", "rams.v", source)...)
	require.NoError(t, err)
	log, err := r.run(t.Context(), "vvp", "-n", "bench.vvp")
	require.NoError(t, err)
	assert.Equal(t, `asleep: x 0
written asleep: x 7
beside a write: 0 0
written: 7 7
collision: x x
after collision: 7 7
after x enable: x x
`, log)
}

func TestALUTDependsOnAnOpenInputOnlyIfItsTableDoes(t *testing.T) {
	lut := cell{Connections: map[string][]int{"I0": {5}}}
	assert.Equal(t, "(n5 ? 1'b1 : 1'b0)", gowinLUT(lut, 0xaaaa))
	assert.Contains(t, gowinLUT(lut, 0x8888), unknown)
}
