package loader

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/protocol"
	"bfcpu/machine"
)

func TestTheMessageROMIdentifiesEveryLoader(t *testing.T) {
	for name, c := range map[string]Config{
		"least": {Config: cpu.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 1, Bounds: machine.BoundsWrap}, ProgramWords: 1}, ClocksPerBit: 4},
		"most": {
			Config: cpu.Config{
				Spec:         machine.Spec{CellBits: 64, TapeCells: machine.MaxTapeCells, StartCell: 1 << 27, EOF: machine.EOFMinusOne},
				ProgramWords: 1 << 20,
			},
			Syntax: Syntax{Wipe: true}, ClocksPerBit: 1 << 24, BoardName: strings.Repeat("{pc}é ", 20),
		},
	} {
		id, err := protocol.ParseIdentity(c.identity().Form())
		require.NoError(t, err, name)
		require.Equal(t, c.Spec, id.Spec, name)
		for _, head := range []uint64{0, id.HeadMax, min(id.HeadMax+1, 1<<id.HeadBits-1)} {
			require.Equal(t, c.Cell(head), id.Cell(head), name)
		}
		require.LessOrEqual(t, len(compileMessages(c.messages(), c.figures()).symbols), 1024, "%s outgrows two block RAMs", name)
	}
}
