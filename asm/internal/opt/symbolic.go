package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// The bounds of a search through one loop.
const (
	maxSearchSteps = 1 << 13
	maxSurprises   = 4
	maxTurns       = 12
	maxPathRounds  = 16
)

// effort is how much of the search's bounds a path has used up.
type effort struct {
	surprises int // Branches that found an untouched cell not zero. A scan would have no end of them.
	turns     int // Times that an inner loop has gone round.
	rounds    int // Times that the searched loop has gone round.
}

// executor does symbolic execution of a loop: it follows the paths through the body, depth
// first. It forks at each branch that it cannot decide, and gives up on a path that it
// cannot follow.
type executor struct {
	p        *ir.Program
	loop     []ir.Step // From [ to ].
	inside   interval  // The cells that are inside the tape at the start of every round.
	partners []int
	paths    []*path // One for each depth.
	steps    int     // The steps that this search may still take.
	budget   int     // The steps that all searches together may still take.

	// A search either looks for whole rounds, or proves that every path reaches a cell.
	arrive func(*path) (goOn bool)
	pruned bool // The search has passed over a path that needs a sum of cells to be zero.
	goal   int32
	missed bool

	refused bool // Some plan for this loop could not be written.
}

func (e *executor) setLoop(loop []ir.Step) {
	e.loop, e.partners = loop, findPartners(e.partners, loop)
	e.budget -= len(loop)
}

// rounds calls arrive for paths that go round the loop and bring the head back to
// where it was. If that returns true, the path is followed for another round.
// Some cells may be presumed to begin with certain values.
func (e *executor) rounds(presumed []pathCell, arrive func(*path) (goOn bool)) {
	e.arrive, e.pruned = arrive, false
	s := e.start()
	for _, c := range presumed {
		if s.visit(c.name, c.span); !s.pin(c.name, c.value) {
			return
		}
	}
	e.follow(s, 0)
}

// reaches reports whether the loop's next round is sure to fault if a cell is
// outside the tape, given that those checks have passed.
func (e *executor) reaches(cell int32, passed []check) bool {
	if e.inside.has(cell) {
		return true
	}
	e.arrive, e.goal, e.missed = nil, cell, false
	s := e.start()
	for _, c := range passed {
		switch f := s.resolve(c.value); {
		case f.isConstant():
		case c.op == ir.IfEq:
			s.assumeZero(f)
		default:
			s.assumeNonZero(f)
		}
	}
	e.follow(s, 0)
	return !e.missed
}

func (e *executor) start() *path {
	s, open := e.pathAt(0), e.loop[0]
	*s = path{
		modulus: modulus(e.p.Spec.CellMask()), reach: noCells.with(open.Cell), next: 1,
		cells: s.cells[:0], pins: s.pins[:0], conditions: s.conditions[:0], doubtful: s.doubtful[:0],
	}
	s.assumeNonZero(s.visit(open.Cell, open.Span).value)
	e.steps = maxSearchSteps
	return s
}

func (e *executor) pathAt(depth int) *path {
	if depth == len(e.paths) {
		e.paths = append(e.paths, new(path))
	}
	return e.paths[depth]
}

// part forks s: it gives a copy, to be followed to its end before s goes on.
func (e *executor) part(s *path, depth int) *path {
	t := e.pathAt(depth + 1)
	t.copyFrom(s)
	return t
}

func (e *executor) proving() bool { return e.arrive == nil }

func (e *executor) follow(s *path, depth int) {
	for !e.proving() || !e.missed && !s.reach.has(e.goal) {
		e.steps, e.budget = e.steps-1, e.budget-1
		if e.steps < 0 || e.budget < 0 || !e.step(s, depth) {
			e.missed = e.missed || !s.reach.has(e.goal)
			return
		}
	}
}

// step takes the next step of s, and reports whether the path goes on.
func (e *executor) step(s *path, depth int) bool {
	step := &e.loop[s.next]
	if step.Op == ir.End || step.Op.Conditional() && s.acc.is(0) {
		s.next++
		return true
	}
	c := s.visit(e.p.Name(step.Cell+s.shift), step.Span)
	if c == nil {
		return false
	}
	s.access(step, c.name)
	switch {
	case e.proving() && s.reach.has(e.goal):
		return true
	case s.next == len(e.loop)-1:
		return !e.proving() && e.goRound(s, c)
	case step.Op.Bracket():
		return e.branch(s, c, depth)
	}
	goesOn := e.apply(s, step, &c.value, depth)
	s.next++
	return goesOn
}

func (s *path) access(step *ir.Step, cell int32) {
	if s.reach.has(cell) {
		return
	}
	if step.Op.Conditional() && !step.Safe {
		if zero, known := s.decide(s.acc); zero || !known {
			s.doubtful = append(s.doubtful, doubtfulAccess{cell, s.acc})
			return
		}
	}
	s.reach = s.reach.with(cell)
}

// goRound takes the loop's own ].
func (e *executor) goRound(s *path, c *pathCell) bool {
	zero, known := s.decide(c.value)
	if c.name != e.loop[0].Cell || zero || c.value.opaque {
		return false
	}
	if s.closes = !known; s.closes {
		s.assumeNonZero(c.value)
	}
	s.next, s.shift, s.turns, s.rounds = 1, 0, 0, s.rounds+1
	return e.arrive(s) && s.rounds < maxPathRounds
}

func (e *executor) branch(s *path, c *pathCell, depth int) bool {
	zero, ok := e.test(s, c.value, depth)
	if step := &e.loop[s.next]; zero == (step.Op == ir.Open) {
		if s.next = e.partners[s.next]; !zero {
			s.turns++
		}
		s.shift = e.p.Name(c.name - e.loop[s.next].Cell)
	}
	s.next++
	return ok && s.turns <= maxTurns
}

// test tells whether f is zero on this path. If it may be either, the path forks: a copy
// on which f is zero takes the same step again, and s goes on with f not zero.
func (e *executor) test(s *path, f form, depth int) (zero, ok bool) {
	if zero, known := s.decide(f); known || f.opaque {
		return zero, known
	}
	// A round that needs two cells to meet is not one that repeats.
	if e.proving() || f.solvable() {
		if t := e.part(s, depth); t.assumeZero(f) {
			e.follow(t, depth+1)
		}
	} else {
		e.pruned = true
	}
	if _, bare := f.only(); bare {
		s.surprises++
	}
	s.assumeNonZero(f)
	return false, s.surprises <= maxSurprises
}

func (e *executor) apply(s *path, step *ir.Step, cell *form, depth int) bool {
	k, mask := form{constant: step.K}, uint64(s.modulus)
	if step.Op.Loads() {
		s.acc = *cell
	}
	switch step.Op {
	case ir.Add, ir.Copy:
		cell.addTimes(&k, 1, mask)
	case ir.Set, ir.Take:
		*cell = k
	case ir.Put:
		*cell = s.scaled(s.acc, step.K)
	case ir.Mac:
		if step.K != 0 {
			cell.addTimes(&s.acc, step.K, mask)
		}
	case ir.AddIf, ir.SetIf:
		if step.Op == ir.AddIf {
			k.addTimes(cell, 1, mask)
		}
		if s.same(k, *cell) {
			return true
		}
		zero, ok := e.test(s, s.acc, depth)
		if !zero {
			*cell = k
			s.access(step, e.p.Name(step.Cell+s.shift))
		}
		return ok
	case ir.Mul:
		s.acc = s.product(s.acc, *cell)
	case ir.Min:
		return e.lesser(s, *cell, depth)
	case ir.IfEq, ir.IfNe:
		return e.guard(s, s.minus(*cell, k), step.Op == ir.IfEq, depth)
	default:
		return false
	}
	return true
}

// lesser takes a Min with a cell that holds v.
func (e *executor) lesser(s *path, v form, depth int) bool {
	switch {
	case v.opaque || s.acc.opaque:
		return false
	case s.evident(s.acc, v):
	case s.evident(v, s.acc):
		s.acc = v
	default:
		t := e.part(s, depth)
		t.acc, t.next, t.conditions = v, t.next+1, append(t.conditions, condition{isAtMost, v, s.acc})
		e.follow(t, depth+1)
		s.conditions = append(s.conditions, condition{isAtMost, s.acc, v})
	}
	return true
}

// guard takes a step that clears acc unless f is zero, or unless it is not.
// The search for rounds takes it that a guard passes wherever it can.
func (e *executor) guard(s *path, f form, wantsZero bool, depth int) bool {
	if _, known := s.decide(f); !known && !e.proving() && !f.opaque {
		if !wantsZero {
			s.assumeNonZero(f)
			return true
		}
		if f.solvable() {
			return s.assumeZero(f)
		}
	}
	zero, ok := e.test(s, f, depth)
	if zero != wantsZero {
		s.acc = form{}
	}
	return ok
}

// findPartners gives, for each bracket, the index of its other end. It reuses a buffer.
func findPartners(buffer []int, steps []ir.Step) []int {
	partners, innermost := slices.Grow(buffer[:0], len(steps))[:len(steps)], -1
	for i := range steps {
		// Until it ends, a bracket's entry holds the bracket around it.
		if op := steps[i].Op; op == ir.Open {
			partners[i], innermost = innermost, i
		} else if op.Bracket() {
			partners[i] = innermost
			innermost, partners[innermost] = partners[innermost], i
		}
	}
	return partners
}
