package graph

import (
	"math/bits"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
)

// none is what a rule returns when it has no simpler form to offer.
const none ID = -1

// Make returns the simplest form that it knows of n, whose arguments are in
// the graph. Those that n's operation does not use must be zero.
func (g *Graph) Make(n rtl.Node) ID {
	if v, ok := g.evaluate(&n); ok {
		return g.Const(n.Width, v)
	}
	if commutes(n.Op) && g.before(n.Args[1], n.Args[0]) {
		n.Args[0], n.Args[1] = n.Args[1], n.Args[0]
	}
	if id := g.fold(&n); id != none {
		return id
	}
	return g.intern(n)
}

// evaluate computes a node whose arguments are all constants.
func (g *Graph) evaluate(n *rtl.Node) (v uint64, ok bool) {
	if n.Op == rtl.OpReg || n.Op == rtl.OpRead {
		return 0, false
	}
	var args [3]uint64
	for i := range n.Op.Arity() {
		if args[i], ok = g.Constant(n.Args[i]); !ok {
			return 0, false
		}
	}
	return eval.Apply(g.Nodes, n, args[0], args[1], args[2]), true
}

func commutes(op rtl.Op) bool {
	return op == rtl.OpAnd || op == rtl.OpOr || op == rtl.OpXor || op == rtl.OpAdd || op == rtl.OpMul || op == rtl.OpEq
}

// before orders the arguments of an operation that commutes. A constant goes
// last, where the rules look for it and the processor takes an immediate.
func (g *Graph) before(a, b ID) bool {
	_, constA := g.Constant(a)
	_, constB := g.Constant(b)
	return constB || !constA && a < b
}

func (g *Graph) fold(n *rtl.Node) ID {
	a, b, c := n.Args[0], n.Args[1], n.Args[2]
	switch n.Op {
	case rtl.OpNot:
		if x := g.Nodes[a]; x.Op == rtl.OpNot {
			return x.Args[0]
		} else if s, ok := g.AsSet(a); ok && x.Op == rtl.OpSlice && bits.OnesCount64(s.Members) > 1 {
			return g.Test(Set{s.Subject, s.Members ^ g.everything(s.Subject)})
		}
	case rtl.OpSlice:
		return g.foldSlice(a, int(n.Value), n.Width)
	case rtl.OpZeroExtend, rtl.OpSignExtend:
		if x := g.Nodes[a]; x.Width == n.Width {
			return a
		} else if x.Op == rtl.OpZeroExtend {
			return g.Resize(x.Args[0], n.Width)
		}
	case rtl.OpAnd, rtl.OpOr:
		if joined := g.foldSets(n.Op, a, b); joined != none {
			return joined
		}
		return g.foldGate(n.Op, a, b)
	case rtl.OpXor, rtl.OpAdd, rtl.OpSub, rtl.OpMul:
		return g.foldArithmetic(n.Op, a, b)
	case rtl.OpEq:
		return g.foldEq(a, b)
	case rtl.OpLt:
		if a == b || g.Is(b, 0) || g.Is(a, eval.Mask(g.Width(a))) {
			return g.Const(1, 0)
		}
		if g.Is(a, 0) { // This rule is needed: wazero 1.12 gets a branch on 0 < x&y wrong.
			return g.Differ(b, a)
		}
	case rtl.OpShl, rtl.OpShr:
		return g.foldShift(n.Op, a, b)
	case rtl.OpConcat:
		return g.foldConcat(a, b)
	case rtl.OpMux:
		return g.foldMux(a, b, c)
	default:
	}
	return none
}

// foldSlice takes bits from where they first came from.
func (g *Graph) foldSlice(a ID, low, width int) ID {
	x := g.Nodes[a]
	if width == x.Width {
		return a
	}
	switch inner := x.Args[0]; x.Op {
	case rtl.OpSlice:
		return g.Slice(inner, low+int(x.Value), width)
	case rtl.OpConcat:
		if split := g.Width(x.Args[1]); low >= split {
			return g.Slice(inner, low-split, width)
		} else if low+width <= split {
			return g.Slice(x.Args[1], low, width)
		}
	case rtl.OpZeroExtend:
		if left := g.Width(inner) - low; left > 0 {
			return g.Resize(g.Slice(inner, low, min(left, width)), width)
		}
		return g.Const(width, 0)
	case rtl.OpSignExtend:
		if low+width <= g.Width(inner) {
			return g.Slice(inner, low, width)
		}
	default:
	}
	return none
}

// foldGate treats And and Or alike: each has a value that decides it, and one that it ignores.
func (g *Graph) foldGate(op rtl.Op, a, b ID) ID {
	width := g.Width(a)
	decides, ignored := uint64(0), eval.Mask(width)
	if op == rtl.OpOr {
		decides, ignored = ignored, decides
	}
	switch x, y := g.Nodes[a], g.Nodes[b]; {
	case a == b, g.Is(b, ignored):
		return a
	case g.Is(b, decides), y.Op == rtl.OpNot && y.Args[0] == a:
		return g.Const(width, decides)
	case y.Op == op && (y.Args[0] == a || y.Args[1] == a):
		return b
	case x.Op == rtl.OpNot && y.Op == rtl.OpNot: // De Morgan's law saves an inversion.
		return g.Not(g.Binary(rtl.OpAnd+rtl.OpOr-op, x.Args[0], y.Args[0]))
	}
	return none
}

func (g *Graph) foldArithmetic(op rtl.Op, a, b ID) ID {
	width := g.Width(a)
	switch {
	case op == rtl.OpMul && g.Is(b, 0), (op == rtl.OpXor || op == rtl.OpSub) && a == b:
		return g.Const(width, 0)
	case op == rtl.OpMul && g.Is(b, 1), g.Is(b, 0):
		return a
	case op == rtl.OpXor && g.Is(b, eval.Mask(width)):
		return g.Not(a)
	}
	return none
}

func (g *Graph) foldEq(a, b ID) ID {
	if a == b {
		return g.Const(1, 1)
	}
	k, ok := g.Constant(b)
	switch x := g.Nodes[a]; {
	case !ok:
	case x.Width == 1 && k == 1:
		return a
	case x.Width == 1:
		return g.Not(a)
	case x.Op == rtl.OpZeroExtend:
		if inner := x.Args[0]; k <= eval.Mask(g.Width(inner)) {
			return g.Binary(rtl.OpEq, inner, g.Const(g.Width(inner), k))
		}
		return g.Const(1, 0)
	case x.Op == rtl.OpMux && g.Nodes[x.Args[1]].Op == rtl.OpConst && g.Nodes[x.Args[2]].Op == rtl.OpConst:
		return g.Mux(x.Args[0], g.Binary(rtl.OpEq, x.Args[1], b), g.Binary(rtl.OpEq, x.Args[2], b))
	}
	return none
}

// foldShift turns a shift by a constant into wiring.
func (g *Graph) foldShift(op rtl.Op, a, b ID) ID {
	width := g.Width(a)
	switch k, ok := g.Constant(b); {
	case g.Is(a, 0), ok && k == 0:
		return a
	case !ok:
		return none
	case k >= uint64(width):
		return g.Const(width, 0)
	case op == rtl.OpShr:
		return g.Resize(g.Slice(a, int(k), width-int(k)), width)
	default:
		return g.Binary(rtl.OpConcat, g.Slice(a, 0, width-int(k)), g.Const(int(k), 0))
	}
}

func (g *Graph) foldConcat(high, low ID) ID {
	x, y := g.Nodes[high], g.Nodes[low]
	switch {
	case g.Is(high, 0):
		return g.Resize(low, x.Width+y.Width)
	case x.Op == rtl.OpSlice && y.Op == rtl.OpSlice && x.Args[0] == y.Args[0] && x.Value == y.Value+uint64(y.Width):
		return g.Slice(x.Args[0], int(y.Value), x.Width+y.Width)
	}
	return none
}

func (g *Graph) foldMux(when, yes, no ID) ID {
	switch w, y, n := g.Nodes[when], g.Nodes[yes], g.Nodes[no]; {
	case yes == no, g.Is(when, 1):
		return yes
	case g.Is(when, 0):
		return no
	case w.Op == rtl.OpNot:
		return g.Mux(w.Args[0], no, yes)
	case y.Op == rtl.OpMux && y.Args[0] == when:
		return g.Mux(when, y.Args[1], no)
	case n.Op == rtl.OpMux && n.Args[0] == when:
		return g.Mux(when, yes, n.Args[2])
	case g.Is(yes, 1) && g.Is(no, 0):
		return g.Resize(when, y.Width)
	case y.Width > 1:
		return none
	case g.Is(yes, 1), yes == when:
		return g.Binary(rtl.OpOr, when, no)
	case g.Is(no, 0), no == when:
		return g.Binary(rtl.OpAnd, when, yes)
	case g.Is(yes, 0):
		return g.Binary(rtl.OpAnd, g.Not(when), no)
	case g.Is(no, 1):
		return g.Binary(rtl.OpOr, g.Not(when), yes)
	}
	return none
}
