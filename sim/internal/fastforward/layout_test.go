package fastforward

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
)

func TestALongStraightRunIsCompiledInPieces(t *testing.T) {
	c := testchip.Compile(t, strings.Repeat("+>", 1200)+"+[<]", machine.Spec{CellBits: 8, TapeCells: 2048}, 1).Config
	l, err := newLayout(c.Program, c.Spec, DefaultPace.SectionCost)
	require.NoError(t, err)
	require.Equal(t, []int{0, 512, 1024, len(c.Program)}, l.sections)
}
