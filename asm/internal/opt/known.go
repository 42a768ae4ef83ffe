package opt

import "bfcpu/asm/internal/ir"

const (
	// Rereading may cost as many steps as the program so far, plus this.
	rereadAllowance = 1 << 18
	// Facts are not carried into brackets deeper than this, which bounds their memory.
	maxFactDepth = 1 << 10
)

// propagate is constant propagation: it follows what is known of each cell's value through
// the program. It folds arithmetic on constants, drops loops that are never entered, turns
// a ] that never loops into End, and unwraps brackets that run exactly once.
//
// At the head of a loop it first assumes that all it knew on entry still holds.
// Where the end of the body does not bear that out, it gives up those cells for
// good and reads the body again. So it finds invariants such as "the temporary
// is zero", and never follows a loop's iterations.
func propagate(p *ir.Program) { newPropagator(p, true).run() }

// propagateLast is propagate for the last time, when only the number of instructions matters.
func propagateLast(p *ir.Program) { newPropagator(p, false).run() }

type propagator struct {
	p         *ir.Program
	in, out   []ir.Step
	next      int   // Index into in.
	bias      int32 // Added to names, to make up for drifting loops that were dropped.
	alwaysPut bool  // Prefer Put even where it costs more: it tells later passes that the old value is not needed.

	facts
	acc   values
	scale uint64 // The users of acc must multiply it by this, for a Mul that was dropped.

	paths    [2]facts // What held on each path into the join that comes just before the step joinedAt.
	joinedAt int

	open    []bracket
	entries []*entry              // One for each depth, so that brackets can reuse their buffers.
	varying map[int32]cellClasses // By the index of an Open, the cells that its loop is known to change.
	soiled  map[int32]cellClasses // By the index of an Open, the cells that are no longer blank when its loop repeats, though they may be zero.
	reread  int
	hasty   bool // The outermost open loop has used up the allowance: assume nothing.
	scratch [2]facts

	speculations map[int][]check // The guards of each closed form that replaceDivisions has put in speculatively.
}

// bracket is the state at an Open, from which its body can be read again.
type bracket struct {
	*entry
	in, out, bias int32
}

// entry is what is known at an Open. All brackets past maxFactDepth share one, which knows nothing.
type entry struct {
	known  facts
	bypass facts // If forked, what holds on a path that is sure to skip the body.
	forked bool
}

func newPropagator(p *ir.Program, alwaysPut bool) *propagator {
	k := &propagator{
		p: p, alwaysPut: alwaysPut, joinedAt: -1, open: make([]bracket, 0, deepest(p.Steps)),
		varying: map[int32]cellClasses{}, soiled: map[int32]cellClasses{},
	}
	k.in, k.out = p.Rewrite()
	k.wipe(p, 0)
	return k
}

func (k *propagator) run() {
	for k.next < len(k.in) {
		s := k.in[k.next]
		s.Cell = k.p.Name(s.Cell + k.bias)
		k.next++
		switch s.Op {
		case ir.Open:
			if !k.dropsSpeculation() {
				k.enter(s)
			}
			continue
		case ir.Close, ir.End:
			k.leave(s)
			continue
		case ir.In:
			k.set(s.Cell, k.any())
		case ir.Wipe:
			k.wipe(k.p, s.Cell)
		case ir.Out, ir.Halt:
		default:
			k.fold(&s)
		}
		if s.Op != ir.Nop {
			k.out = append(k.out, s)
		}
	}
	k.p.Steps = k.out
	sweep(k.p)
}

func (k *propagator) enter(s ir.Step) {
	if k.get(s.Cell).is(0) {
		k.skip(s)
		return
	}
	depth := min(len(k.open), maxFactDepth)
	if depth == len(k.entries) {
		k.entries = append(k.entries, new(entry))
	}
	k.open = append(k.open, bracket{k.entries[depth], int32(k.next - 1), int32(len(k.out)), k.bias})
	b := &k.open[len(k.open)-1]
	if b.forked = false; depth == maxFactDepth {
		k.forget(allClasses)
	} else if k.joinedAt == int(b.in) {
		k.fork(b, s.Cell)
	}
	b.known.copyFrom(&k.facts)
	k.out = append(k.out, s)
	k.assume(&k.facts, b)
}

// fork parts the two paths that have just joined, if only one can enter b. That
// is how programs say "else", often with the head in a different place on each.
func (k *propagator) fork(b *bracket, cell int32) {
	for i := range k.paths {
		if k.paths[i].get(cell).is(0) && !k.paths[1-i].get(cell).is(0) {
			b.forked = true
			b.bypass.copyFrom(&k.paths[i])
			k.copyFrom(&k.paths[1-i])
		}
	}
}

// assume turns the facts on entry to a loop into those at its head.
func (k *propagator) assume(f *facts, b *bracket) {
	cell, varying := k.out[b.out].Cell, k.varying[b.in]
	if k.hasty {
		varying = allClasses
	}
	f.unblank(k.p, cell, k.soiled[b.in])
	f.forget(varying)
	f.set(cell, f.nonZero(f.get(cell)))
}

// skip drops the loop that s opens.
func (k *propagator) skip(s ir.Step) {
	open := k.in[k.next-1].Cell
	for depth := 1; depth > 0; k.next++ {
		switch k.in[k.next].Op {
		case ir.Open:
			depth++
		case ir.Close, ir.End:
			depth--
		default:
		}
	}
	k.bias = k.p.Name(k.bias + open - k.in[k.next-1].Cell)
	discard(&s)
	k.out = append(k.out, s)
}

func (k *propagator) leave(s ir.Step) {
	b := &k.open[len(k.open)-1]
	if s.Op == ir.Close && !k.get(s.Cell).is(0) {
		if !k.checkAssumption(b, s.Cell) {
			k.rewind()
			return
		}
	} else if s.Op == ir.Close {
		if !s.Safe {
			k.out = append(k.out, ir.Step{Op: ir.Add, Cell: s.Cell, Span: s.Span})
		}
		s.Op = ir.End
	}

	k.set(s.Cell, exactly(0))
	open := &k.out[b.out]
	if skipped := k.skipping(b, open, s.Cell); skipped != nil {
		k.paths[0].copyFrom(&k.facts)
		k.paths[1].copyFrom(skipped)
		k.paths[1].rename(k.p, open.Cell, s.Cell)
		k.meet(&k.paths[0], &k.paths[1])
		k.joinedAt = k.next
	} else if s.Op == ir.End {
		discard(open)
		s.Op = ir.Nop
	}
	k.out = append(k.out, s)
	k.open = k.open[:len(k.open)-1]
	k.hasty = k.hasty && len(k.open) > 0
}

// skipping gives what holds when the bracket from open to a ] on that cell is
// skipped, or nil if it never is. It also writes the notes of open.
func (k *propagator) skipping(b *bracket, open *ir.Step, cell int32) *facts {
	var skipped *facts
	behind := k.p.Name(2*open.Cell - cell)
	zeroBehind := b.known.get(behind).is(0) && (!b.forked || b.bypass.get(behind).is(0))
	if k.mayBeZero(b.known.get(open.Cell)) {
		skipped = &k.scratch[1]
		skipped.copyFrom(&b.known)
		skipped.set(open.Cell, exactly(0))
	}
	switch {
	case b.forked && skipped != nil:
		k.scratch[0].meet(skipped, &b.bypass)
		skipped = &k.scratch[0]
	case b.forked:
		skipped = &b.bypass
	}
	open.Notes = 0
	if skipped == nil {
		open.Notes |= ir.Entered
	}
	if zeroBehind {
		open.Notes |= ir.ZeroBehind
	}
	return skipped
}

// checkAssumption reports whether going round again, from a ] on that cell,
// bears out what was assumed at the head of the loop. If not, it assumes less.
func (k *propagator) checkAssumption(b *bracket, cell int32) bool {
	head, again := &k.scratch[0], &k.scratch[1]
	head.copyFrom(&b.known)
	k.assume(head, b)
	again.copyFrom(&k.facts)
	again.rename(k.p, cell, k.out[b.out].Cell)
	// This fact goes in last, so that nothing can crowd it out: every loop head assumes it.
	again.set(k.out[b.out].Cell, k.nonZero(k.get(cell)))
	if lost := head.blank &^ again.blankIn(head); lost != 0 {
		k.soiled[b.in] |= lost
		return false
	}
	broken := head.brokenBy(again)
	if broken != 0 {
		k.varying[b.in] |= broken
	}
	return broken == 0
}

// rewind goes back to the innermost Open or, if that has been done too
// often for the time to stay linear, to the outermost for one last reading.
func (k *propagator) rewind() {
	depth := len(k.open) - 1
	if k.reread += k.next - int(k.open[depth].in); k.reread > k.next+rereadAllowance {
		depth, k.hasty = 0, true
	}
	b := &k.open[depth]
	k.next, k.out, k.bias = int(b.in)+1, k.out[:b.out+1], b.bias
	k.open, k.joinedAt = k.open[:depth+1], -1
	k.copyFrom(&b.known)
	k.assume(&k.facts, b)
}

// deepest is the most brackets that are open at once. A stack that grew to a million would leave five times that as garbage.
func deepest(steps []ir.Step) int {
	depth, most := 0, 0
	for i := range steps {
		if op := steps[i].Op; op == ir.Open {
			depth++
			most = max(most, depth)
		} else if op.Bracket() {
			depth--
		}
	}
	return most
}
