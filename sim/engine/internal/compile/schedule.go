package compile

import (
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/graph"
)

// step is one store: an update, or else all of a cycle's writes to one memory, in their order.
type step struct {
	update update
	writes []write
	// needs is what the step stores, and spoils the state that it overwrites
	// and a later step reads: that has to be loaded first.
	needs, spoils []id
}

// lookAhead bounds the steps that are weighed for each place in the order.
const lookAhead = 48

// schedule orders the stores of c. The processor has a dozen registers, and
// wazero spills freely, so the next step is always the one that leaves the
// fewest values waiting for a later use. In a pipeline that comes to the last
// stage first. The values for which have is true are in locals already.
func schedule(p *program, c cycle, have func(id) bool) []step {
	s := scheduler{program: p, have: have}
	pending := s.steps(c)
	var ordered []step
	for len(pending) > 0 {
		best, least := 0, 0
		for i := range pending[:min(len(pending), lookAhead)] {
			if growth := s.try(&pending[i]); i == 0 || growth < least {
				best, least = i, growth
			}
		}
		ordered = append(ordered, s.take(pending[best]))
		pending = slices.Delete(pending, best, best+1)
	}
	return ordered
}

type scheduler struct {
	*program
	have     func(id) bool
	uses     graph.Table[int] // Uses that are yet to be made.
	computed graph.Table[bool]
	reads    []id

	// What the step being tried would do.
	used    graph.Table[int]
	touched []id
}

// steps lists the stores, and counts the uses of what they need.
func (s *scheduler) steps(c cycle) []step {
	var steps []step
	for _, u := range c.updates {
		steps = append(steps, step{update: u, needs: []id{u.next}, spoils: []id{u.slot}})
	}
	byMemory := map[int]int{}
	for _, w := range c.writes {
		if _, ok := byMemory[w.memory]; !ok {
			byMemory[w.memory] = len(steps)
			steps = append(steps, step{})
		}
		st := &steps[byMemory[w.memory]]
		st.writes, st.needs = append(st.writes, w), append(st.needs, w.addr, w.data, w.enable)
	}
	for _, st := range steps {
		for _, a := range st.needs {
			s.count(a)
		}
	}
	for _, read := range s.reads {
		if i, ok := byMemory[int(s.Nodes[read].Value)]; ok {
			steps[i].spoils = append(steps[i].spoils, read)
		}
	}
	return steps
}

func (s *scheduler) count(a id) {
	if s.Nodes[a].Op == rtl.OpConst {
		return
	}
	uses, seen := s.uses.Get(a)
	s.uses.Set(a, uses+1)
	switch {
	case seen:
	case s.have(a):
		s.computed.Set(a, true)
	case !s.invariant(a):
		if s.Nodes[a].Op == rtl.OpRead {
			s.reads = append(s.reads, a)
		}
		for _, arg := range s.Args(a) {
			s.count(arg)
		}
	}
}

// try returns by how many the waiting values would grow if st came next.
func (s *scheduler) try(st *step) (growth int) {
	s.used.Clear()
	s.touched = s.touched[:0]
	for _, a := range st.needs {
		s.use(a, 1)
	}
	for _, a := range st.spoils {
		if uses, _ := s.uses.Get(a); uses > 0 {
			s.use(a, 0)
		}
	}
	for _, a := range s.touched {
		uses, _ := s.uses.Get(a)
		if used, _ := s.used.Get(a); used < uses {
			growth++
		}
		if s.computed.Has(a) {
			growth--
		}
	}
	return growth
}

func (s *scheduler) use(a id, times int) {
	if !s.uses.Has(a) {
		return
	}
	used, seen := s.used.Get(a)
	s.used.Set(a, used+times)
	if seen {
		return
	}
	s.touched = append(s.touched, a)
	if !s.computed.Has(a) && !s.invariant(a) {
		for _, arg := range s.Args(a) {
			s.use(arg, 1)
		}
	}
}

// take makes st the next step, and keeps of its spoils those that are still needed.
func (s *scheduler) take(st step) step {
	s.try(&st)
	for _, a := range s.touched {
		uses, _ := s.uses.Get(a)
		used, _ := s.used.Get(a)
		s.uses.Set(a, uses-used)
		s.computed.Set(a, true)
	}
	st.spoils = slices.DeleteFunc(st.spoils, func(a id) bool {
		uses, _ := s.uses.Get(a)
		return uses == 0
	})
	return st
}
