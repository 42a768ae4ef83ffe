package tiers

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/state"
)

const workers = 12

// crew has counters that each run only while the input chooses them.
type crew struct {
	*Tiers
	t *testing.T
}

func newCrew(t *testing.T) crew {
	t.Helper()
	design, err := rtl.Build(func(m *rtl.Module) {
		chosen := m.Input("chosen", 8)
		for i := range workers {
			count := m.Expose(m.Reg(fmt.Sprint("count", i), 32))
			m.NextIf(chosen.Is(uint64(i)), count, count.Plus(1))
		}
	})
	require.NoError(t, err)
	s, err := state.New(design.Netlist(), nil, nil)
	require.NoError(t, err)
	// With no watches and no RAMs, the tiers ask for no node.
	l, err := New(Design{Netlist: design.Netlist(), State: s, Moved: func() {}},
		Pace{Samples: 16, MinGap: 1e3, MaxGap: 1e4, MinSaving: 0.05, CompileCost: 1e4})
	require.NoError(t, err)
	t.Cleanup(l.Close)
	return crew{l, t}
}

func (c crew) node(path string) rtl.NodeID {
	net, ok := c.Netlist.Find(path)
	require.True(c.t, ok, path)
	return net.Node
}

// work runs one worker, checks its count, and returns the kernel that ran last.
func (c crew) work(worker int, edges uint64) (last *kernel) {
	count := c.node(fmt.Sprint("count", worker))
	before := c.State.Get(count)
	c.State.Set(c.node("chosen"), uint64(worker))
	require.Equal(c.t, edges, c.Run(edges))
	require.Equal(c.t, before+edges, c.State.Get(count))
	for _, k := range c.kernels {
		if k.lastRan == c.edges {
			last = k
		}
	}
	return last
}

func TestEachPhaseGetsAKernelAndKeepsIt(t *testing.T) {
	c := newCrew(t)
	general := c.work(0, 1)
	first, second := c.work(0, 100_000), c.work(1, 100_000)
	assert.Less(t, first.cost, general.cost/5)
	assert.Less(t, second.cost, general.cost/5)
	assert.NotSame(t, first, second)

	kernels := len(c.kernels)
	assert.Same(t, second, c.work(1, 1_000_000))
	assert.Len(t, c.kernels, kernels, "a steady run compiles nothing more")
	assert.Same(t, general, c.work(2, 3), "what no kernel has seen falls to the general one")
}

func TestOldKernelsMakeWayForNew(t *testing.T) {
	c := newCrew(t)
	general := c.work(0, 1)
	for worker := range workers {
		assert.Less(t, c.work(worker, 100_000).cost, general.cost/5, "worker %d", worker)
	}
	require.Len(t, c.kernels, maxKernels)
	assert.Same(t, general, c.kernels[maxKernels-1])
}
