package graph

import (
	"math/bits"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
)

// Decoders ask whether a narrow value is one of a few: op == 3 | op == 5 |
// op == 9. However many there are, that is one bit of a constant: 0x228 >> op.

// maxSubjectBits is the widest value whose sets fit in a constant.
const maxSubjectBits = 6

// Set is the test whether Subject is one of Members, which has a bit for each value.
type Set struct {
	Subject ID
	Members uint64
}

// AsSet reports whether the bit a is such a test.
func (g *Graph) AsSet(a ID) (s Set, ok bool) {
	switch n := &g.Nodes[a]; {
	case n.Width > 1:
	case n.Op == rtl.OpNot:
		s, ok = g.AsSet(n.Args[0])
		return Set{s.Subject, s.Members ^ g.everything(s.Subject)}, ok
	case n.Op == rtl.OpEq:
		k, ok := g.Constant(n.Args[1])
		return Set{n.Args[0], 1 << k}, ok && g.Width(n.Args[0]) <= maxSubjectBits
	case n.Op == rtl.OpSlice && n.Value == 0 && g.Nodes[n.Args[0]].Op == rtl.OpShr:
		members, subject := g.Nodes[n.Args[0]].Args[0], g.Nodes[n.Args[0]].Args[1]
		k, ok := g.Constant(members)
		return Set{subject, k & g.everything(subject)}, ok && g.Width(subject) <= maxSubjectBits
	}
	return Set{}, false
}

func (g *Graph) everything(subject ID) uint64 {
	return eval.Mask(1 << min(g.Width(subject), maxSubjectBits))
}

// Test is the bit that says whether the subject is in the set.
func (g *Graph) Test(s Set) ID {
	all := g.everything(s.Subject)
	switch members := s.Members; {
	case members == 0:
		return g.Const(1, 0)
	case bits.OnesCount64(members) == 1:
		return g.Binary(rtl.OpEq, s.Subject, g.Const(g.Width(s.Subject), uint64(bits.TrailingZeros64(members))))
	case bits.OnesCount64(members^all) <= 1:
		return g.Not(g.Test(Set{s.Subject, members ^ all}))
	default:
		return g.Slice(g.Binary(rtl.OpShr, g.Const(bits.Len64(all), members), s.Subject), 0, 1)
	}
}

// foldSets joins two tests of one subject with And or Or.
func (g *Graph) foldSets(op rtl.Op, a, b ID) ID {
	x, okX := g.AsSet(a)
	y, okY := g.AsSet(b)
	switch {
	case !okX || !okY || x.Subject != y.Subject:
		return none
	case op == rtl.OpAnd:
		return g.Test(Set{x.Subject, x.Members & y.Members})
	}
	return g.Test(Set{x.Subject, x.Members | y.Members})
}
