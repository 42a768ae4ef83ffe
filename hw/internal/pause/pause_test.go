package pause

import (
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa"
)

func TestEveryMultiCycleOperationHasAState(t *testing.T) {
	var ops []isa.Op
	for _, w := range waits {
		ops = append(ops, w.op)
	}
	require.ElementsMatch(t, isa.OpsWith(isa.MultiCycle, 0), ops)
}
