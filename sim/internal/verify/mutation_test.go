package verify

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

var mutants = flag.Int("mutants", 0, "how many faults to plant, one at a time")

// mutant is a netlist with one node replaced.
type mutant struct {
	at   rtl.NodeID
	node rtl.Node
	what string
}

// mutate returns a fault for the node, of a kind that a slip in the design could make.
func mutate(r *rand.Rand, n rtl.Node) (rtl.Node, string) {
	swaps := map[rtl.Op]rtl.Op{
		rtl.OpAnd: rtl.OpOr, rtl.OpOr: rtl.OpAnd, rtl.OpXor: rtl.OpOr, rtl.OpAdd: rtl.OpSub,
		rtl.OpSub: rtl.OpAdd, rtl.OpEq: rtl.OpLt, rtl.OpLt: rtl.OpEq, rtl.OpShl: rtl.OpShr,
		rtl.OpShr: rtl.OpShl, rtl.OpSignExtend: rtl.OpZeroExtend, rtl.OpZeroExtend: rtl.OpSignExtend,
	}
	just := func(arg int) rtl.Node {
		return rtl.Node{Op: rtl.OpAnd, Width: n.Width, Args: [3]rtl.NodeID{n.Args[arg], n.Args[arg]}, Scope: n.Scope}
	}
	swapped, swappable := swaps[n.Op]
	switch kind := r.IntN(3); {
	case n.Op == rtl.OpConst:
		bit := r.IntN(n.Width)
		n.Value ^= 1 << bit
		return n, fmt.Sprintf("constant %d has bit %d flipped", n.Value^1<<bit, bit)
	case kind == 0 && swappable:
		n.Op = swapped
		return n, "wrong operator"
	case kind == 1 && (n.Op == rtl.OpAnd || n.Op == rtl.OpOr):
		arg := r.IntN(2)
		return just(arg), fmt.Sprintf("only operand %d counts", arg)
	case kind < 2 && n.Op == rtl.OpNot:
		return just(0), "inverter missing"
	case kind < 2 && n.Op == rtl.OpMux:
		return just(1 + kind), fmt.Sprintf("multiplexer's select stuck at %d", 1-kind)
	}
	level := r.Uint64N(2)
	return rtl.Node{Op: rtl.OpConst, Width: n.Width, Value: level * (1<<n.Width - 1), Scope: n.Scope}, fmt.Sprintf("stuck at %d", level)
}

var operators = map[rtl.Op]string{
	rtl.OpNot: "not", rtl.OpSlice: "slice", rtl.OpZeroExtend: "extend", rtl.OpSignExtend: "extend", rtl.OpRead: "read",
	rtl.OpAnd: "and", rtl.OpOr: "or", rtl.OpXor: "xor", rtl.OpAdd: "add", rtl.OpSub: "sub", rtl.OpEq: "eq", rtl.OpLt: "lt",
	rtl.OpShl: "shl", rtl.OpShr: "shr", rtl.OpConcat: "concat", rtl.OpMux: "mux",
}

// spell writes out the top of an expression, with the marked node in braces.
func spell(n *rtl.Netlist, names map[rtl.NodeID]string, id, marked rtl.NodeID, depth int) string {
	node, text := n.Nodes[id], "..."
	switch {
	case node.Op == rtl.OpConst:
		text = fmt.Sprint(node.Value)
	case names[id] != "" && (depth > 0 && id != marked || node.Op.Arity() == 0):
		text = names[id]
	case depth < 3:
		var args []string
		for _, arg := range node.Args[:node.Op.Arity()] {
			args = append(args, spell(n, names, arg, marked, depth+1))
		}
		text = operators[node.Op] + "(" + strings.Join(args, ", ") + ")"
	}
	if id == marked {
		return "{" + text + "}"
	}
	return text
}

// sites lists the logic that can reach an output pin, and says of each node where it is.
func sites(n *rtl.Netlist) (nodes []rtl.NodeID, places map[rtl.NodeID]string) {
	names, places := map[rtl.NodeID]string{}, map[rtl.NodeID]string{}
	for _, net := range n.Nets {
		if net.Scope == n.Nodes[net.Node].Scope && names[net.Node] == "" {
			names[net.Node] = net.Path
		}
	}
	var visit func(id, parent rtl.NodeID, name string)
	visit = func(id, parent rtl.NodeID, name string) {
		if _, seen := places[id]; seen {
			return
		}
		node := n.Nodes[id]
		if names[id] != "" {
			name = names[id]
		}
		places[id] = name + ", in " + spell(n, names, parent, id, 0)
		switch node.Op {
		case rtl.OpInput:
			return
		case rtl.OpReg:
			next := n.Registers[node.Value].Next
			visit(next, next, name)
			return
		case rtl.OpRead:
			for _, w := range n.RAMs[node.Value].Writes {
				for _, arg := range []rtl.NodeID{w.Addr, w.Data, w.Enable} {
					visit(arg, arg, n.RAMs[node.Value].Path)
				}
			}
		}
		nodes = append(nodes, id)
		for _, arg := range node.Args[:node.Op.Arity()] {
			visit(arg, id, name)
		}
	}
	for _, net := range n.Nets {
		if net.Scope == 0 && net.Kind == rtl.KindOutput {
			visit(net.Node, net.Node, net.Path)
		}
	}
	slices.Sort(nodes)
	return nodes, places
}

// caught runs this package's tests on a chip with m planted, and returns the first failure.
func caught(t *testing.T, c hw.Config, splicer *bfgen.Splicer, m *mutant) error {
	tests := []lineTest{
		{name: "random words", run: func(r *rand.Rand, g *rig) error { return repeat(200, func() error { return runWords(t, r, g) }) }},
		{name: "random programs", run: func(r *rand.Rand, g *rig) error {
			return repeat(30, func() error { return newTrial(t, r, splicer, c.Spec).runOn(r, g) })
		}},
	}
	if c.CPU == machine.CPUScalar {
		tests = append(tests, lineTests...)
	}
	for _, test := range tests {
		if m != nil {
			test.options.Instrument = func(p *engine.Probes) engine.Options {
				p.Netlist().Nodes[m.at] = m.node
				return engine.Options{}
			}
		}
		g, r := newRig(t, c, test.options), rand.New(rand.NewPCG(*seed, 3))
		err := repeat(4, func() error { return test.run(r, g) })
		if g.Close(); err != nil {
			return fmt.Errorf("%s: %w", test.name, err)
		}
	}
	return nil
}

func repeat(times int, f func() error) (err error) {
	for i := 0; i < times && err == nil; i++ {
		err = f()
	}
	return err
}

// TestMutants judges the other tests. For each core it plants faults at random places,
// half of them in a chip whose tape has ends and half in one with a ring, and counts how many they catch.
func TestMutants(t *testing.T) {
	if *mutants == 0 {
		t.Skip("skipped: make mutation runs this")
	}
	require.LessOrEqual(t, *mutants, 2000, "there are not that many places")
	for _, cpu := range []machine.CPU{machine.CPUScalar, machine.CPUWide} {
		t.Run(cpu.String(), func(t *testing.T) {
			plain := lineChip
			plain.CPU, plain.Guess = cpu, cpu.DefaultGuess()
			ring := plain
			plain.TapeCells, plain.StartCell = 200, 3
			ring.TapeCells, ring.Bounds = 150, machine.BoundsWrap
			if cpu == machine.CPUScalar {
				ring.TapeBanks = 4
			} else {
				plain.ClocksPerBit, ring.ClocksPerBit = hw.MinClocksPerBit, hw.MinClocksPerBit
			}
			r, each := rand.New(rand.NewPCG(*seed, 4)), *mutants/2
			survived := survivors(t, r, anyProgram(plain), each) + survivors(t, r, anyProgram(ring), each)
			t.Logf("caught %d of %d", 2*each-survived, 2*each)
			require.LessOrEqual(t, 100*survived, 5*2*each, "more than 5% survived")
		})
	}
}

// survivors plants n faults in a chip, one at a time, and counts those that no test catches.
func survivors(t *testing.T, r *rand.Rand, c hw.Config, n int) (count int) {
	splicer := bfgen.NewSplicer(testenv.Donors(t))
	require.NoError(t, caught(t, c, splicer, nil), "the tests must pass with no fault planted")
	design, err := hw.Build(c)
	require.NoError(t, err)
	nodes, places := sites(design.Netlist())
	if c.CPU == machine.CPUWide { // The serial port around it is the scalar chip's, and is tried there.
		nodes = slices.DeleteFunc(nodes, func(id rtl.NodeID) bool { return !strings.HasPrefix(places[id], "cpu.") })
	}
	for tried := map[mutant]bool{}; len(tried) < n; {
		m := &mutant{at: nodes[r.IntN(len(nodes))]}
		if m.node, m.what = mutate(r, design.Netlist().Nodes[m.at]); tried[*m] || !changesLogic(t, design.Netlist(), m) {
			continue
		}
		tried[*m] = true
		if caught(t, c, splicer, m) == nil {
			count++
			t.Logf("fault %d survived, with bounds %v: %s: %s", len(tried), c.Bounds, places[m.at], m.what)
		}
		if len(tried)%25 == 0 {
			t.Logf("%d planted with bounds %v", len(tried), c.Bounds)
		}
	}
	return count
}
