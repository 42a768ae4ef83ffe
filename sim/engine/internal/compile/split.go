package compile

import (
	"cmp"
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/graph"
)

// tree is a cycle with branches in front: either a test with two subtrees, or a leaf.
type tree struct {
	when    id
	likely  bool // The value that when mostly has.
	yes, no *tree
	leaf    cycle
}

// maxCandidates bounds the bits that are tried for each branch.
const maxCandidates = 24

// split branches on the bit whose value simplifies the cycle most, and does
// the same to each side. A stall is the typical case: on one side a dozen
// multiplexers are gone, and on the other their registers are not stored, nor
// their next values computed. The sides never join again, so no value has to
// be moved to where another path left it. It also returns the mean cost.
func split(c cycle, seen *observation, minGain float64) (*tree, float64) {
	s := splitter{observation: seen, minGain: minGain}
	return s.split(c, nil, seen.all)
}

type splitter struct {
	*observation
	minGain  float64
	replaced graph.Table[id]
	uses     graph.Table[int]
}

// split is given the tests above c, and the samples that passed them.
func (s *splitter) split(c cycle, path []id, reached sampleSet) (*tree, float64) {
	whole := s.cost(c, path)
	weight := float64(reached.count()) / float64(len(s.samples))
	best, bestCost := &tree{leaf: c}, whole-s.minGain*whole/weight
	if bestCost < whole/2 {
		return best, whole
	}
	var share float64
	for _, when := range s.candidates(c, reached) {
		set, _ := reached.partition(s.where(when))
		p := float64(set.count()) / float64(reached.count())
		yes, no := s.assume(c, when, 1), s.assume(c, when, 0)
		below := slices.Concat(path, []id{when})
		if cost := p*s.cost(yes, below) + (1-p)*s.cost(no, below) + missCost*min(p, 1-p); cost < bestCost {
			best, bestCost, share = &tree{when: when, likely: p >= 0.5, yes: &tree{leaf: yes}, no: &tree{leaf: no}}, cost, p
		}
	}
	if best.yes == nil {
		return best, whole
	}
	set, unset := reached.partition(s.where(best.when))
	path = append(path, best.when)
	var yesCost, noCost float64
	best.yes, yesCost = s.split(best.yes.leaf, path, set)
	best.no, noCost = s.split(best.no.leaf, path, unset)
	return best, share*yesCost + (1-share)*noCost + missCost*min(share, 1-share)
}

// candidates returns the bits that steer the most multiplexers, gates and writes.
// For a value that is decoded, that is the test for what it mostly is.
func (s *splitter) candidates(c cycle, reached sampleSet) []id {
	var bits, subjects []id
	use := func(a id, weight int) {
		if n := s.Nodes[a]; n.Op == rtl.OpNot {
			a = n.Args[0]
		}
		if s.Width(a) > 1 || s.Nodes[a].Op == rtl.OpConst {
			return
		}
		uses, ok := s.uses.Get(a)
		if s.uses.Set(a, uses+weight); !ok {
			bits = append(bits, a)
		}
	}
	var walk func(a id)
	walk = func(a id) {
		if s.visited.Has(a) || s.invariant(a) {
			return
		}
		s.visited.Set(a, true)
		if set, ok := s.AsSet(a); ok {
			subjects = append(subjects, set.Subject)
		}
		for i, arg := range s.Args(a) {
			if i == 0 && s.Nodes[a].Op == rtl.OpMux {
				use(arg, 3)
			} else {
				use(arg, 1)
			}
			walk(arg)
		}
	}
	s.uses.Clear()
	s.visited.Clear()
	c.roots(walk)
	for _, w := range c.writes {
		use(w.enable, 3)
	}
	for _, subject := range subjects {
		use(s.Binary(rtl.OpEq, subject, s.Const(s.Width(subject), s.commonest(subject, reached))), 2)
	}
	slices.SortStableFunc(bits, func(a, b id) int {
		usesA, _ := s.uses.Get(a)
		usesB, _ := s.uses.Get(b)
		return cmp.Compare(usesB, usesA)
	})
	return bits[:min(len(bits), maxCandidates)]
}

// assume returns what c comes to where the bit when is v.
func (s *splitter) assume(c cycle, when id, v uint64) cycle {
	s.replaced.Clear()
	s.learn(when, v)
	return s.rewrite(c, s.replace)
}

// learn notes that a is v, and what follows for its arguments.
func (s *splitter) learn(a id, v uint64) {
	if s.replaced.Has(a) {
		return
	}
	n := s.Nodes[a]
	s.replaced.Set(a, s.Const(n.Width, v))
	switch {
	case n.Width > 1:
	case n.Op == rtl.OpNot:
		s.learn(n.Args[0], v^1)
	case n.Op == rtl.OpAnd && v == 1, n.Op == rtl.OpOr && v == 0:
		s.learn(n.Args[0], v)
		s.learn(n.Args[1], v)
	case n.Op == rtl.OpEq && v == 1:
		if k, ok := s.Constant(n.Args[1]); ok {
			s.learn(n.Args[0], k)
		}
	}
}

func (s *splitter) replace(a id) id {
	if done, ok := s.replaced.Get(a); ok {
		return done
	}
	if s.invariant(a) {
		return a
	}
	return s.replaced.Set(a, s.Rebuild(a, s.replace))
}
