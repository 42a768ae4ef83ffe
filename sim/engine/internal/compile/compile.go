// Package compile turns a netlist into kernels: WebAssembly functions that
// run up to n edges on a state's bytes, and return how many of the n are left.
//
// A kernel returns early, between two edges, if a watched node differs from
// its held value. The general kernel does so for no other reason. A
// specialised one is made from samples of a run, speculates on what held in
// all of them, and also returns before any edge for which that is not so.
//
// The passes, a file each:
//
//	lower     netlist to cycle: tallies and range checks become plain logic
//	speculate what never changed in the samples becomes a constant and a check
//	influence which of those speculations are worth their checks
//	derive    registers that others determine are left out
//	split     multiplexers that share a condition become one branch
//	schedule  orders the stores so that few values are alive at once
//	emit      WebAssembly
//
// The general kernel leaves out speculate, derive and split.
package compile

import (
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/graph"
	"bfcpu/sim/engine/internal/state"
	"bfcpu/sim/internal/wasm"
)

// Plan is a kernel that is yet to be written out.
type Plan struct {
	// Cost estimates the machine instructions that an edge takes.
	Cost float64

	program    *program
	entryStops []id     // Tested once a call.
	updates    []update // Of every register that the loop may change.
	derived    []derivation
	tree       *tree
}

// newPlan takes the invariant stops out of c, and returns what is left for each edge.
func newPlan(p *program, c cycle) (*Plan, cycle) {
	p.findMoving(c)
	plan := &Plan{program: p, updates: c.updates}
	stops := c.stops
	c.stops = nil
	for _, stop := range stops {
		if p.invariant(stop) {
			plan.entryStops = append(plan.entryStops, stop)
		} else {
			c.stops = append(c.stops, stop)
		}
	}
	return plan, c
}

// General plans the kernel that is right in every state.
func General(n *rtl.Netlist, s *state.State) *Plan {
	plan, c := newPlan(lower(n, s))
	plan.tree, plan.Cost = &tree{leaf: c}, plan.program.cost(c, nil)
	return plan
}

// Specialise plans a kernel for states like the samples, of which there are 1
// to MaxSamples. A branch is made only if it saves, on an average edge, at
// least minGain instructions for each one that it adds to the kernel. A
// speculation that is checked on every edge must bear on minInfluence of its cost.
func Specialise(n *rtl.Netlist, s *state.State, samples []Sample, minGain, minInfluence float64) *Plan {
	p, c := lower(n, s)
	seen := observe(p, samples)
	c, derived := derive(speculate(p, c, seen, minInfluence), seen)
	plan, c := newPlan(p, c)
	plan.derived = derived
	for _, d := range derived {
		plan.entryStops = append(plan.entryStops, p.Differ(d.slot, d.value))
	}
	plan.tree, plan.Cost = split(c, seen, minGain)
	return plan
}

// Module writes the kernel.
func (p *Plan) Module() *wasm.Module { return emit(p) }

type id = graph.ID

// cycle is what one edge does. All of its expressions are of the state before the edge.
type cycle struct {
	stops   []id // If one of these bits is set, the kernel returns and the edge does not happen.
	updates []update
	writes  []write
}

// update gives a register a new value.
type update struct {
	slot id
	now  id // The slot, or a constant where the slot's value is known.
	next id
}

// write is a write port whose address is in range whenever it is enabled.
type write struct {
	memory             int
	addr, data, enable id
}

// roots calls visit with each expression that the cycle needs.
func (c cycle) roots(visit func(id)) {
	for _, stop := range c.stops {
		visit(stop)
	}
	for _, u := range c.updates {
		visit(u.next)
	}
	for _, w := range c.writes {
		visit(w.enable)
		visit(w.addr)
		visit(w.data)
	}
}

// memory is a RAM or an indexed tally. It has room for every address of addrBits bits.
type memory struct {
	name      string
	base      uint32
	wordBytes int
	addrBits  int
	marks     uint32 // Where writes mark their page, if marked.
	marked    bool
}

// program is what the passes share.
type program struct {
	*graph.Graph
	netlist  *rtl.Netlist
	state    *state.State
	memories []memory

	movingSlots    graph.Table[bool]
	movingMemories []bool
	invariants     graph.Table[bool]
	visited        graph.Table[bool] // Scratch for one walk at a time.
	checked        graph.Table[bool] // More scratch for one walk at a time.
}

// rewrite puts each expression of c through replace, and drops whatever then has no effect.
func (p *program) rewrite(c cycle, replace func(id) id) cycle {
	out := cycle{updates: make([]update, 0, len(c.updates))}
	for _, stop := range c.stops {
		out.stops = p.addStop(out.stops, replace(stop))
	}
	for _, u := range c.updates {
		if u.now, u.next = replace(u.now), replace(u.next); u.next != u.now {
			out.updates = append(out.updates, u)
		}
	}
	for _, w := range c.writes {
		if enable := replace(w.enable); !p.Is(enable, 0) {
			out.writes = append(out.writes, write{w.memory, replace(w.addr), replace(w.data), enable})
		}
	}
	return out
}

// addStop appends a stop, unless it can never be set or another can take it in.
func (p *program) addStop(stops []id, stop id) []id {
	if p.Is(stop, 0) || slices.Contains(stops, stop) {
		return stops
	}
	if set, ok := p.AsSet(stop); ok {
		for i, other := range stops {
			if otherSet, ok := p.AsSet(other); ok && otherSet.Subject == set.Subject {
				stops[i] = p.Binary(rtl.OpOr, other, stop)
				return stops
			}
		}
	}
	return append(stops, stop)
}

// findMoving notes the state that c changes, for invariant.
func (p *program) findMoving(c cycle) {
	p.movingSlots.Clear()
	p.invariants.Clear()
	p.movingMemories = make([]bool, len(p.memories))
	for _, u := range c.updates {
		p.movingSlots.Set(u.slot, true)
	}
	for _, w := range c.writes {
		p.movingMemories[w.memory] = true
	}
}

// invariant reports whether a keeps its value for a whole call of the kernel.
func (p *program) invariant(a id) bool {
	if known, ok := p.invariants.Get(a); ok {
		return known
	}
	n := p.Nodes[a]
	still := !p.movingSlots.Has(a) && (n.Op != rtl.OpRead || !p.movingMemories[n.Value])
	for _, arg := range p.Args(a) {
		still = still && p.invariant(arg)
	}
	return p.invariants.Set(a, still)
}
