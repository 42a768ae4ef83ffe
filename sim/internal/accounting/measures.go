package accounting

import (
	"cmp"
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
	Partial  bool   // Forwards lacks the cycles that were fast-forwarded.
}

// Measures adds only the probes that Reader.Measures needs, and returns their tallies.
func Measures(p *engine.Probes) []engine.Tally { return attachUses(p).measures(p) }

// measures is a plain counter for each slot's instructions and branches. An indexed tally would cost more.
func (n Nodes) measures(p *engine.Probes) []engine.Tally {
	return counters(slices.Concat([]rtl.NodeID{n.mispredicts, p.And(n.Counts, p.Is(n.Use, uint64(anatomy.Stall)))}, n.retires, n.branches))
}

func counters(bits []rtl.NodeID) (tallies []engine.Tally) {
	for _, bit := range bits {
		tallies = append(tallies, engine.Tally{When: bit, Size: 1})
	}
	return tallies
}

// Tallies is what a Reader takes for its Totals and, if words is the size of the program and not zero, for its Branches.
func (n Nodes) Tallies(p *engine.Probes, words int) []engine.Tally {
	var forwards []rtl.NodeID
	for slot, retires := range n.retires {
		forwards = append(forwards, p.And(retires, n.carry(p, slot, anatomy.Slot.Forwards)))
	}
	tallies := append(n.measures(p), counters(forwards)...)
	if words == 0 {
		return tallies
	}
	blamed := n.PC
	for slot, s := range n.chip.Last().Slots {
		blamed = p.Mux(n.branches[slot], n.node(s.PC), blamed)
		tallies = append(tallies, engine.Tally{When: n.branches[slot], Index: n.node(s.PC), Size: words})
	}
	return append(tallies, engine.Tally{When: n.mispredicts, Index: blamed, Size: words})
}

// Reader reads the tallies from Measures or from Nodes.Tallies.
type Reader struct {
	Engine engine.Engine
	Chip   *anatomy.Chip
	First  int // The number of the first of them.
}

// After those of mispredicts and stalls come these groups, each with a tally for every slot.
const (
	instructionGroup = iota
	branchGroup
	forwardGroup
	branchByPCGroup
	mispredictByPCGroup // It has only one.
)

func (r Reader) start(group int) int { return r.First + 2 + group*len(r.Chip.Last().Slots) }

func (r Reader) sum(group int) []uint64 {
	sum := r.Engine.Tally(r.start(group))
	for tally := r.start(group) + 1; tally < r.start(group+1); tally++ {
		for i, n := range r.Engine.Tally(tally) {
			sum[i] += n
		}
	}
	return sum
}

// Measures is those of the run so far.
func (r Reader) Measures() isa.Measures {
	return isa.Measures{
		Instructions: r.sum(instructionGroup)[0], Branches: r.sum(branchGroup)[0],
		Mispredicts: r.Engine.Tally(r.First)[0], StallCycles: r.Engine.Tally(r.First + 1)[0],
	}
}

// Totals adds the forwards to them.
func (r Reader) Totals() Totals {
	return Totals{Measures: r.Measures(), Forwards: r.sum(forwardGroup)[0]}
}

// Branch is the record of one instruction that branches. The wide core makes one prediction
// for a bundle, so its mispredict counts against the last of the bundle's branches that ran.
type Branch struct {
	PC                int
	Runs, Mispredicts uint64
}

// Branches lists the branches that have run, the most mispredicted first.
func (r Reader) Branches() (branches []Branch) {
	mispredicts := r.Engine.Tally(r.start(mispredictByPCGroup))
	for pc, n := range r.sum(branchByPCGroup) {
		if n > 0 {
			branches = append(branches, Branch{pc, n, mispredicts[pc]})
		}
	}
	slices.SortStableFunc(branches, func(a, b Branch) int { return cmp.Compare(b.Mispredicts, a.Mispredicts) })
	return branches
}
