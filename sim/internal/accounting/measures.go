package accounting

import (
	"cmp"
	"math/bits"
	"slices"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// Totals is the measures of a run so far.
type Totals struct {
	isa.Measures
	Forwards uint64 // Retired instructions whose cell was forwarded.
}

// Totals is the tally that ReadTotals takes. So that a cycle costs one increment, its index has a
// field for each thing that the cycle adds to: three counts of slots, and then two bits.
func (n Nodes) Totals(p *engine.Probes) engine.Tally {
	width := rtl.WidthFor(len(n.retiring))
	count := func(bit func(retiring) rtl.NodeID) rtl.NodeID {
		sum := p.Const(width, 0)
		for _, r := range n.retiring {
			sum = p.Add(rtl.Node{Op: rtl.OpAdd, Width: width, Args: [3]rtl.NodeID{sum, p.Mux(bit(r), p.Const(width, 1), p.Const(width, 0))}})
		}
		return sum
	}
	index := count(func(r retiring) rtl.NodeID { return r.retires })
	for _, field := range []rtl.NodeID{
		count(func(r retiring) rtl.NodeID { return r.branch }), count(func(r retiring) rtl.NodeID { return r.forwarded }),
		n.mispredicts, p.Is(n.Use, uint64(anatomy.Stall)),
	} {
		index = Join(p, index, field)
	}
	return engine.Tally{When: n.Counts, Index: index, Size: 1 << p.Width(index)}
}

// Join puts the bits of high above those of low.
func Join(p *engine.Probes, high, low rtl.NodeID) rtl.NodeID {
	return p.Add(rtl.Node{Op: rtl.OpConcat, Width: p.Width(high) + p.Width(low), Args: [3]rtl.NodeID{high, low}})
}

// ReadTotals sums the tally from Nodes.Totals.
func ReadTotals(tally []uint64) (t Totals) {
	width := (bits.Len(uint(len(tally)-1)) - 2) / 3
	for index, cycles := range tally {
		next := func(width int) uint64 {
			field := index % (1 << width)
			index >>= width
			return cycles * uint64(field)
		}
		t.StallCycles += next(1)
		t.Mispredicts += next(1)
		t.Forwards += next(width)
		t.Branches += next(width)
		t.Instructions += next(width)
	}
	return t
}

// Branch is the record of one instruction that branches. The wide core makes one prediction
// for a bundle, so its mispredict counts against the last of the bundle's branches that ran.
type Branch struct {
	PC                int
	Runs, Mispredicts uint64
}

// Branches is the tallies that ReadBranches takes, for a program of that many instructions.
func (n Nodes) Branches(p *engine.Probes, words int) []engine.Tally {
	tallies := []engine.Tally{{When: n.mispredicts, Index: n.PC, Size: words}}
	for _, r := range n.retiring {
		tallies[0].Index = p.Mux(r.branch, r.pc, tallies[0].Index)
		tallies = append(tallies, engine.Tally{When: r.branch, Index: r.pc, Size: words})
	}
	return tallies
}

// ReadBranches lists the branches that have run, the most mispredicted first. Their tallies begin at first.
func ReadBranches(e engine.Engine, chip *anatomy.Chip, first int) (branches []Branch) {
	mispredicts := e.Tally(first)
	runs := make([]uint64, len(mispredicts))
	for slot := range chip.Last().Slots {
		for pc, n := range e.Tally(first + 1 + slot) {
			runs[pc] += n
		}
	}
	for pc, n := range runs {
		if n > 0 {
			branches = append(branches, Branch{pc, n, mispredicts[pc]})
		}
	}
	slices.SortStableFunc(branches, func(a, b Branch) int { return cmp.Compare(b.Mispredicts, a.Mispredicts) })
	return branches
}
