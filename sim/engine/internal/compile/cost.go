package compile

import "bfcpu/rtl"

// Costs are in machine instructions, as wazero writes them for amd64. Copies
// between registers count for half.
const (
	loadCost   = 1
	storeCost  = 1
	branchCost = 1.5
	memoryCost = 8 // The bounds check of an address.
	loopCost   = 4
	// missCost is a mispredicted branch, weighed by how often one that goes its rarer way is mispredicted.
	missCost = 20
)

var opCosts = [...]float64{
	rtl.OpReg: loadCost, rtl.OpRead: loadCost,
	rtl.OpNot: 1.5, rtl.OpSlice: 2, rtl.OpSignExtend: 2.5, rtl.OpConcat: 2.5,
	rtl.OpAnd: 1.5, rtl.OpOr: 1.5, rtl.OpXor: 1.5,
	rtl.OpAdd: 2, rtl.OpSub: 2, rtl.OpMul: 3, rtl.OpShl: 3, rtl.OpShr: 2,
	rtl.OpEq: 2, rtl.OpLt: 3, rtl.OpMux: 3,
}

// cost estimates one edge that branches on each of path and then does c.
func (p *program) cost(c cycle, path []id) float64 {
	total := loopCost + branchCost*float64(len(path)) + storeCost*float64(len(c.updates))
	var add func(a id)
	add = func(a id) {
		n := &p.Nodes[a]
		if n.Op == rtl.OpConst || p.visited.Has(a) {
			return
		}
		p.visited.Set(a, true)
		if p.invariant(a) {
			total += loadCost
			return
		}
		if total += opCosts[n.Op]; n.Op == rtl.OpRead && !p.checked.Has(n.Args[0]) {
			p.checked.Set(n.Args[0], true)
			total += memoryCost
		}
		for _, arg := range n.Args[:n.Op.Arity()] {
			add(arg)
		}
	}
	p.visited.Clear()
	p.checked.Clear()
	for _, when := range path {
		add(when)
	}
	c.roots(add)
	total += branchCost * float64(len(c.stops))
	for _, w := range c.writes {
		if total += memoryCost + storeCost; !p.Is(w.enable, 1) {
			total += branchCost
		}
	}
	return total
}
