package opt

import "bfcpu/asm/internal/ir"

const (
	// Rereading may cost this many times the program so far, plus a fixed allowance.
	rereadFactor    = 2
	rereadAllowance = 1 << 20
	// Facts are not carried into brackets deeper than this, which bounds their memory.
	maxFactDepth = 1 << 10
)

// propagate follows what is known of each cell's value through the program. It
// folds arithmetic on constants, drops loops that are never entered, turns a ]
// that never loops into End, and unwraps brackets that run exactly once.
//
// At the head of a loop it first assumes that all it knew on entry still holds.
// Where the end of the body does not bear that out, it gives up those cells for
// good and reads the body again. So it finds invariants such as "the temporary
// is zero", and never follows a loop's iterations.
func propagate(p *ir.Program) { newPropagator(p, true).run() }

// settle is propagate for the last time, when only the number of words matters.
func settle(p *ir.Program) { newPropagator(p, false).run() }

type propagator struct {
	p         *ir.Program
	in, out   []ir.Step
	next      int   // Index into in.
	bias      int32 // Added to names, to make up for drifting loops that were dropped.
	alwaysPut bool  // Prefer Put even where it costs more: it tells later passes that the old value is not needed.

	facts
	acc   values
	scale uint64 // The users of acc must multiply it by this, for a Mul that was dropped.

	open    []bracket
	varying []cellClasses // For each Open of in, the cells that its loop is known to change.
	reread  int
	hasty   bool // The outermost open loop has used up the allowance: assume nothing.
	scratch [2]facts
}

// bracket is the state just before an Open, from which the body can be read again.
type bracket struct {
	entry   facts
	in, out int
	bias    int32
}

func newPropagator(p *ir.Program, alwaysPut bool) *propagator {
	k := &propagator{
		p: p, in: p.Steps, out: make([]ir.Step, 0, len(p.Steps)), alwaysPut: alwaysPut,
		facts:   facts{modulus: modulus(p.Spec.CellMask())},
		varying: make([]cellClasses, len(p.Steps)),
	}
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
			k.enter(s)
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
	depth := len(k.open)
	if depth >= maxFactDepth {
		k.forget(^classOf(s.Cell))
	}
	if depth == cap(k.open) {
		k.open = append(k.open, bracket{})
	}
	k.open = k.open[:depth+1] // The bracket that was here last lends its buffer.
	b := &k.open[depth]
	b.in, b.out, b.bias = k.next-1, len(k.out), k.bias
	b.entry.copyFrom(&k.facts)
	k.out = append(k.out, s)
	k.assume(&k.facts, b)
}

// assume turns the facts on entry to a loop into those at its head.
func (k *propagator) assume(f *facts, b *bracket) {
	if k.hasty {
		k.varying[b.in] = allClasses
	}
	f.forget(k.varying[b.in])
	cell := k.out[b.out].Cell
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
		if broken := k.checkAssumption(b, s.Cell); broken != 0 {
			k.varying[b.in] |= broken
			k.rewind()
			return
		}
	} else if s.Op == ir.Close {
		if !s.Safe {
			k.out = append(k.out, ir.Step{Op: ir.Add, Cell: s.Cell, Span: s.Span})
		}
		s.Op = ir.End
	}

	open := &k.out[b.out]
	open.Notes = 0
	if !k.mayBeZero(b.entry.get(open.Cell)) {
		open.Notes |= ir.Entered
	}
	if b.entry.get(2*open.Cell - s.Cell).is(0) {
		open.Notes |= ir.ZeroBehind
	}
	k.set(s.Cell, exactly(0))
	switch {
	case open.Notes&ir.Entered == 0:
		b.entry.set(open.Cell, exactly(0))
		b.entry.rename(k.p, open.Cell, s.Cell)
		k.scratch[0].meet(&b.entry, &k.facts)
		k.copyFrom(&k.scratch[0])
	case s.Op == ir.End:
		discard(open)
		s.Op = ir.Nop
	}
	k.out = append(k.out, s)
	k.open = k.open[:len(k.open)-1]
	k.hasty = k.hasty && len(k.open) > 0
}

// checkAssumption gives the cells for which going round again, from a ] on
// that cell, would break what was assumed at the head of the loop.
func (k *propagator) checkAssumption(b *bracket, cell int32) cellClasses {
	head, again := &k.scratch[0], &k.scratch[1]
	head.copyFrom(&b.entry)
	k.assume(head, b)
	again.copyFrom(&k.facts)
	again.set(cell, k.nonZero(k.get(cell)))
	again.rename(k.p, cell, k.out[b.out].Cell)
	return head.brokenBy(again)
}

// rewind goes back to before the innermost Open or, if that has been done too
// often for the time to stay linear, to before the outermost for one last reading.
func (k *propagator) rewind() {
	depth := len(k.open) - 1
	if k.reread += k.next - k.open[depth].in; k.reread > rereadFactor*k.next+rereadAllowance {
		depth, k.hasty = 0, true
	}
	b := &k.open[depth]
	k.next, k.out, k.bias = b.in, k.out[:b.out], b.bias
	k.copyFrom(&b.entry)
	k.open = k.open[:depth]
}
