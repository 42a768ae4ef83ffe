package graph_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
	"bfcpu/sim/engine/internal/graph"
)

func TestFoldsFindTheSimplerForm(t *testing.T) {
	g := graph.New()
	x, y, op, p, q := g.Slot(8, 0), g.Slot(8, 8), g.Slot(4, 16), g.Slot(1, 24), g.Slot(1, 32)
	is := func(v uint64) graph.ID { return g.Binary(rtl.OpEq, op, g.Const(4, v)) }
	for name, pair := range map[string][2]graph.ID{
		"constants":         {g.Binary(rtl.OpAdd, g.Const(8, 200), g.Const(8, 100)), g.Const(8, 44)},
		"either order":      {g.Binary(rtl.OpAdd, x, y), g.Binary(rtl.OpAdd, y, x)},
		"slice of a concat": {g.Slice(g.Binary(rtl.OpConcat, x, y), 9, 3), g.Slice(x, 1, 3)},
		"adjacent slices":   {g.Binary(rtl.OpConcat, g.Slice(x, 5, 3), g.Slice(x, 0, 5)), x},
		"constant shift":    {g.Binary(rtl.OpShr, x, g.Const(3, 6)), g.Resize(g.Slice(x, 6, 2), 8)},
		"inverted choice":   {g.Mux(g.Not(p), x, y), g.Mux(p, y, x)},
		"repeated choice":   {g.Mux(p, g.Mux(p, x, y), y), g.Mux(p, x, y)},
		"reset of a bit":    {g.Mux(p, g.Const(1, 0), q), g.Binary(rtl.OpAnd, g.Not(p), q)},
		"decoder":           {g.Binary(rtl.OpOr, g.Binary(rtl.OpOr, is(3), is(5)), is(9)), g.Test(graph.Set{Subject: op, Members: 0x228})},
		"decoder narrowed":  {g.Binary(rtl.OpAnd, g.Binary(rtl.OpOr, is(3), is(5)), g.Not(is(3))), is(5)},
	} {
		assert.Equal(t, pair[1], pair[0], name)
	}
}

// Narrow values and a small pool make the coincidences that the rules look for.
// Each new node is checked for every value of the slots.
func TestFoldsKeepTheMeaning(t *testing.T) {
	for seed := range uint64(300) {
		r, g := rand.New(rand.NewPCG(seed, 0)), graph.New()
		pool := []graph.ID{g.Slot(1, 0), g.Slot(1, 1), g.Slot(2, 2), g.Slot(2, 4)}
		var tables [][64]uint64 // By node: its value for each value of the slots' six bits.
		apply := func(n rtl.Node) (table [64]uint64) {
			for state := range table {
				if n.Op == rtl.OpReg {
					table[state] = uint64(state) >> n.Value & eval.Mask(n.Width)
				} else {
					table[state] = eval.Apply(g.Nodes, &n, tables[n.Args[0]][state], tables[n.Args[1]][state], tables[n.Args[2]][state])
				}
			}
			return table
		}
		for range 150 {
			n := randomNode(r, g, pool)
			made := g.Make(n)
			for _, added := range g.Nodes[len(tables):] {
				tables = append(tables, apply(added))
			}
			require.Equal(t, n.Width, g.Width(made), "seed %d: %+v", seed, n)
			require.Equal(t, apply(n), tables[made], "seed %d: %+v", seed, n)
			if _, constant := g.Constant(made); !constant {
				pool = append(pool, made)
			}
		}
	}
}

func randomNode(r *rand.Rand, g *graph.Graph, pool []graph.ID) rtl.Node {
	pick := func(width int) graph.ID {
		for range 8 {
			if a := pool[len(pool)-1-r.IntN(1+r.IntN(len(pool)))]; g.Width(a) == width && r.IntN(5) > 0 {
				return a
			}
		}
		return g.Const(width, r.Uint64())
	}
	width := 1 + r.IntN(1+r.IntN(4))
	n := rtl.Node{Op: rtl.OpNot + rtl.Op(r.IntN(int(rtl.OpMux-rtl.OpNot)+1)), Width: width}
	switch other := 1 + r.IntN(3); n.Op {
	case rtl.OpNot:
		n.Args[0] = pick(width)
	case rtl.OpSlice:
		n.Args[0], n.Value = pick(width+other), r.Uint64N(uint64(other+1))
	case rtl.OpZeroExtend, rtl.OpSignExtend:
		n.Args[0], n.Width = pick(width), width+other
	case rtl.OpEq, rtl.OpLt:
		n.Args, n.Width = [3]graph.ID{pick(other), pick(other)}, 1
	case rtl.OpShl, rtl.OpShr:
		n.Args = [3]graph.ID{pick(width), pick(other)}
	case rtl.OpConcat:
		n.Args, n.Width = [3]graph.ID{pick(width), pick(other)}, width+other
	case rtl.OpMux, rtl.OpRead:
		n.Op, n.Args = rtl.OpMux, [3]graph.ID{pick(1), pick(width), pick(width)}
	default:
		n.Args = [3]graph.ID{pick(width), pick(width)}
	}
	return n
}
