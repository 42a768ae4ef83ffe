package compile

import (
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/graph"
)

// speculate makes a cycle that assumes two things: that a register which no sample was
// about to change keeps its value, whatever that is, and that a bit which was the same in
// all samples stays so. It adds the stops (guards) that catch a misspeculation.
//
// An idle module goes away entirely. Its registers keep their values, so the
// stops that depend only on them are invariant and are tested once a call.
// What is left for each edge is the test of the one bit that would wake it.
//
// The work goes from the results backwards, so a bit that nothing needs is not
// speculated on, and cannot stop the kernel.
func speculate(p *program, c cycle, seen *observation, minInfluence float64) cycle {
	s := speculator{observation: seen}
	var moving cycle
	var resting []update
	for _, u := range c.updates {
		if seen.same(u.slot, u.next) {
			resting = append(resting, u)
		} else {
			moving.updates = append(moving.updates, u)
		}
	}
	moving.writes = slices.DeleteFunc(slices.Clone(c.writes), func(w write) bool { return seen.always(w.enable, 0) })
	p.findMoving(moving)
	s.influence = measureInfluence(c, seen, minInfluence*p.cost(moving, nil))
	// A register that is not worth holding moves, and may set others moving.
	for before := 0; before < len(moving.updates); p.findMoving(moving) {
		before = len(moving.updates)
		resting = slices.DeleteFunc(resting, func(u update) bool {
			if p.invariant(u.next) || s.influence.matters(u.slot) {
				return false
			}
			moving.updates = append(moving.updates, u)
			return true
		})
	}

	for _, u := range resting {
		s.hold(u.slot, u.next)
	}
	moving.stops, moving.writes = c.stops, c.writes
	c = p.rewrite(moving, s.simplify)
	for _, stop := range s.stops {
		c.stops = p.addStop(c.stops, stop)
	}
	return c
}

type speculator struct {
	*observation
	influence  *influence
	stops      []id
	simplified graph.Table[id]
	held       graph.Table[id] // The register for which hold last visited a node.
	prices     graph.Table[int]
}

// hold adds the stops that keep a register at its value.
func (s *speculator) hold(slot, next id) {
	if holder, ok := s.held.Get(next); next == slot || ok && holder == slot {
		return
	}
	s.held.Set(next, slot)
	if n := s.Nodes[next]; n.Op == rtl.OpMux {
		when, yes, no := n.Args[0], n.Args[1], n.Args[2]
		if _, steady := s.steady(when); !steady && s.same(yes, slot) && s.same(no, slot) {
			s.hold(slot, yes)
			s.hold(slot, no)
			return
		}
		if v, ok := s.Constant(s.simplify(when)); ok {
			s.hold(slot, n.Args[2-v])
			return
		}
	}
	s.stops = append(s.stops, s.Differ(s.simplify(next), s.simplify(slot)))
}

// simplify returns what a comes to while no stop is set.
func (s *speculator) simplify(a id) id {
	if done, ok := s.simplified.Get(a); ok {
		return done
	}
	v, steady := s.steady(a)
	if !steady || s.Width(a) > 1 || !s.invariant(a) && !s.influence.matters(a) {
		return s.simplified.Set(a, s.Rebuild(a, s.simplify))
	}
	assumed := s.Const(1, v)
	if arg, ok := s.decider(a); ok {
		// This stop folds away if arg is speculated on too, and so has a stop of its own.
		s.stops = append(s.stops, s.Differ(s.simplify(arg), assumed))
	} else if s.invariant(a) {
		s.stops = append(s.stops, s.Differ(a, assumed))
	} else {
		s.stops = append(s.stops, s.Differ(s.Rebuild(a, s.simplify), assumed))
	}
	return s.simplified.Set(a, assumed)
}

// decider returns an argument of the gate a that alone decided it in every
// sample. Of two, it takes the one that is cheaper to check.
func (s *speculator) decider(a id) (best id, ok bool) {
	var decides uint64
	switch s.Nodes[a].Op {
	case rtl.OpAnd:
	case rtl.OpOr:
		decides = 1
	default:
		return 0, false
	}
	for _, arg := range s.Args(a) {
		if s.always(arg, decides) && (!ok || s.price(arg) < s.price(best)) {
			best, ok = arg, true
		}
	}
	return best, ok
}

// price estimates the operations on each edge that it takes to check a.
func (s *speculator) price(a id) int {
	if s.invariant(a) {
		return 0
	}
	if price, ok := s.prices.Get(a); ok {
		return price
	}
	if s.Width(a) == 1 {
		if arg, ok := s.decider(a); ok {
			return s.prices.Set(a, s.price(arg))
		}
	}
	price := 1
	for _, arg := range s.Args(a) {
		price += s.price(arg)
	}
	return s.prices.Set(a, min(price, 1<<20)) // Shared logic is counted once for each path to it.
}
