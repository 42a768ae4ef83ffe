package engine

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/rtlgen"
	"bfcpu/sim/engine/internal/tiers"
)

var scale = flag.Uint64("scale", 1, "try this many times as many random designs")

// eager makes kernels from so few samples that most of their speculations fail.
func eager(r *rand.Rand) tiers.Pace {
	return tiers.Pace{Samples: 1 + r.IntN(24), MinGap: 1000, MaxGap: 1e5, CompileCost: 10, MinInfluence: r.Float64() * r.Float64() / 4}
}

func randomNetlist(t *testing.T, seed uint64) *rtl.Netlist {
	t.Helper()
	design, err := rtlgen.Design(seed)
	require.NoError(t, err)
	return design.Netlist()
}

func nodesWhere(n *rtl.Netlist, keep func(rtl.Node) bool) (ids []rtl.NodeID) {
	for id, node := range n.Nodes {
		if keep(node) {
			ids = append(ids, rtl.NodeID(id))
		}
	}
	return ids
}

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

// roughen adds what the builder never makes: reads within the cycle, and
// addresses of any width, far past a memory's depth too.
func roughen(r *rand.Rand, n *rtl.Netlist) *rtl.Netlist {
	p := NewProbes(n)
	anyNode := func() rtl.NodeID { return rtl.NodeID(r.IntN(len(p.netlist.Nodes))) }
	p.netlist.RAMs = append([]rtl.RAM{}, n.RAMs...)
	p.netlist.Registers = append([]rtl.Register{}, n.Registers...)
	for i, ram := range n.RAMs {
		word := p.Add(rtl.Node{Op: rtl.OpRead, Width: ram.Width, Value: uint64(i), Args: [3]rtl.NodeID{anyNode()}})
		copied := p.Add(rtl.Node{Op: rtl.OpReg, Width: ram.Width, Value: uint64(len(p.netlist.Registers))})
		p.netlist.Registers = append(p.netlist.Registers, rtl.Register{Node: copied, Next: word})
		p.netlist.RAMs[i].Writes = append([]rtl.WritePort{{Addr: anyNode(), Data: word, Enable: p.Not(anyNode())}}, ram.Writes...)
	}
	return p.Netlist()
}

func randomOptions(r *rand.Rand, n *rtl.Netlist) (opt Options) {
	anyNode := func() rtl.NodeID { return rtl.NodeID(r.IntN(len(n.Nodes))) }
	for range r.IntN(3) {
		opt.Watch = append(opt.Watch, anyNode())
	}
	bits := nodesWhere(n, func(node rtl.Node) bool { return node.Width == 1 })
	for range r.IntN(4) {
		opt.Tallies = append(opt.Tallies, Tally{When: pick(r, bits), Index: anyNode(), Size: pick(r, []int{1, 1, 2, 5, 256})})
	}
	return opt
}

// everything is all that can be seen of an engine.
func everything(e Engine, n *rtl.Netlist, opt Options) (seen []uint64) {
	for id := range n.Nodes {
		seen = append(seen, e.Get(rtl.NodeID(id)))
	}
	for i, ram := range n.RAMs {
		words := make([]uint64, ram.Depth+2)
		e.ReadWords(i, 0, words)
		seen = append(seen, words...)
	}
	for i := range opt.Tallies {
		seen = append(seen, e.Tally(i)...)
	}
	return seen
}

// disturb does one random thing to both engines, or more often nothing.
func disturb(r *rand.Rand, n *rtl.Netlist, engines [2]Engine, snapshots *[]*Snapshot) {
	inputs := nodesWhere(n, func(node rtl.Node) bool { return node.Op == rtl.OpInput })
	input, register := pick(r, inputs), pick(r, n.Registers).Node
	rst, _ := n.Find("rst")
	kind, v, choice := r.IntN(30), rtlgen.Value(r, 64), r.IntN(1<<20)
	for _, e := range engines {
		e.Set(rst.Node, 0)
		switch {
		case kind < 10:
			e.Set(input, v)
		case kind < 12:
			e.SetRegister(register, v)
		case kind < 14 && len(n.RAMs) > 0:
			e.WriteRAM(choice%len(n.RAMs), uint64(choice%23), v)
		case kind == 14:
			*snapshots = append(*snapshots, e.Snapshot())
		case kind == 15 && len(*snapshots) > 0:
			e.Restore((*snapshots)[choice%len(*snapshots)])
		case kind == 16:
			e.Reset()
		}
	}
}

func TestEnginesAgreeOnRandomDesigns(t *testing.T) {
	for seed := range 100 * *scale {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 1))
			n := randomNetlist(t, seed)
			if seed%2 == 1 {
				n = roughen(r, n)
			}
			opt := randomOptions(r, n)
			evaluator, err := NewEvaluator(n, opt)
			require.NoError(t, err)
			defer evaluator.Close()
			compiled, err := newCompiled(n, opt, eager(r))
			require.NoError(t, err)
			defer compiled.Close()

			var snapshots []*Snapshot
			for round := range 120 {
				disturb(r, n, [2]Engine{evaluator, compiled}, &snapshots)
				limit := pick(r, []uint64{0, 1, 1, 2, 7, 30, 200})
				require.Equal(t, evaluator.Run(limit), compiled.Run(limit), "edges in round %d", round)
				require.Equal(t, evaluator.Still(), compiled.Still(), "stillness in round %d", round)
				require.Equal(t, everything(evaluator, n, opt), everything(compiled, n, opt), "round %d", round)
			}
		})
	}
}
