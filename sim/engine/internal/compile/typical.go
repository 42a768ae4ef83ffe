package compile

import (
	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/state"
)

// rarity is how few of the samples, one in this many, make something rare.
const rarity = 32

// Typical says for each sample whether nothing rare is going on in it: no
// register is changing, and no flag has a value, that seldom does. One sample
// of a module at work is enough to keep the whole module in a kernel.
func Typical(n *rtl.Netlist, s *state.State, samples []Sample) []bool {
	p, c := lower(n, s)
	seen := observe(p, samples)
	typical := seen.all
	dropIfRare := func(bit id) {
		if set := seen.where(bit); set.count()*rarity <= len(samples) {
			_, typical = typical.partition(set)
		}
	}
	for _, u := range c.updates {
		dropIfRare(p.Differ(u.slot, u.next))
		if p.Width(u.slot) == 1 {
			dropIfRare(u.slot)
			dropIfRare(p.Not(u.slot))
		}
	}
	is := make([]bool, len(samples))
	for i := range is {
		is[i] = typical.has(i)
	}
	return is
}
