package compile

import (
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/graph"
)

// derivation says that a register always equals an expression of other state.
type derivation struct{ slot, value id }

// deriveSlack is how much more costly a round may make a cycle seem. Logic that
// has moved later is more often behind a branch, which cost cannot see yet.
const deriveSlack = 1.5

// derive leaves out the registers that others determine. If on every edge
//
//	a = x    b = y    r = f(x, y)
//
// then r is f(a, b) after every edge. So f can be computed where r is read, if
// it is read at all, and r need only be checked when the kernel starts and
// stored when it ends. Hardware decodes early and carries the results down a
// pipeline, for the clock's sake. This undoes that, a stage each round, until
// little is carried but the address from which it all came.
//
// It returns the cycle without those registers, and their values in terms of the rest.
func derive(c cycle, seen *observation) (cycle, []derivation) {
	p := seen.program
	p.findMoving(c)
	var all []derivation
	best, bestAll, bestCost := c, all, p.cost(c, nil)
	for {
		d := deriver{observation: seen}
		found := d.round(c)
		if len(found) == 0 {
			return best, bestAll
		}
		c.updates = slices.DeleteFunc(slices.Clone(c.updates), func(u update) bool { return d.values.Has(u.slot) })
		c = p.rewrite(c, d.substitute)
		all = slices.Concat(all, found)
		for i := range all {
			all[i].value = d.substitute(all[i].value)
		}
		if cost := p.cost(c, nil); cost < deriveSlack*bestCost {
			best, bestAll, bestCost = c, all, min(cost, bestCost)
		}
	}
}

type deriver struct {
	*observation
	holders     graph.Table[id] // For each next value, the first register that takes it.
	later       graph.Table[id]
	values      graph.Table[id] // By slot, for the registers that this round derives.
	substituted graph.Table[id]
}

// unknown is a value that no register will have.
const unknown id = -1

// round finds the registers that can be derived in one step, and that were as derived in every sample.
func (d *deriver) round(c cycle) (found []derivation) {
	for _, u := range c.updates {
		if !d.holders.Has(u.next) {
			d.holders.Set(u.next, u.slot)
		}
	}
	for _, u := range c.updates {
		value := d.afterEdge(u.next)
		if value == u.slot {
			value = d.fromParts(u.next)
		}
		if value != unknown && d.same(value, u.slot) {
			found = append(found, derivation{u.slot, d.values.Set(u.slot, value)})
		}
	}
	return found
}

// afterEdge returns an expression that has after an edge the value that a had before it.
func (d *deriver) afterEdge(a id) id {
	if d.invariant(a) {
		return a
	}
	if slot, ok := d.holders.Get(a); ok {
		return slot
	}
	if known, ok := d.later.Get(a); ok {
		return known
	}
	return d.later.Set(a, d.fromParts(a))
}

// fromParts is afterEdge by way of a's arguments.
func (d *deriver) fromParts(a id) id {
	n := d.Nodes[a]
	if n.Op == rtl.OpReg || n.Op == rtl.OpRead && d.movingMemories[n.Value] {
		return unknown
	}
	for _, arg := range d.Args(a) {
		if d.afterEdge(arg) == unknown {
			return unknown
		}
	}
	return d.Rebuild(a, d.afterEdge)
}

// substitute puts the values of this round's registers in place of them. That
// ends, since each value is of registers whose next values are parts of its own.
func (d *deriver) substitute(a id) id {
	if done, ok := d.substituted.Get(a); ok {
		return done
	}
	if value, ok := d.values.Get(a); ok {
		return d.substituted.Set(a, d.substitute(value))
	}
	return d.substituted.Set(a, d.Rebuild(a, d.substitute))
}
