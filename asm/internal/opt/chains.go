package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/isa"
)

const (
	maxChainLevels = 64
	maxLevelSteps  = 8
	// Over takes four cycles, and a chain is as likely to stop at one level as at
	// another. So it pays from about this many instructions, and more if a branch must follow.
	chainWords, chainWordsBeforeTest = 8, 14
)

// shortenChains speeds up loops that were written out level by level, as in
// [->+<[->+<[->+<...]]]. If the levels are alike, all are done at once: the
// other cells gain as if there were no end of levels, and an Over finds how much
// of the counter is left for what comes after them, which takes its share back.
func shortenChains(p *ir.Program) {
	if p.Spec.MulOnly {
		return
	}
	c := chain{p: p, modulus: modulus(p.Spec.CellMask())}
	c.in, c.out = p.Rewrite()
	c.partners = findPartners(nil, c.in)
	for i := 0; i < len(c.in); {
		if c.in[i].Op == ir.Open && c.read(i) {
			if next := c.collapse(); next > 0 {
				i = next
				continue
			}
		}
		c.out = append(c.out, c.in[i])
		i++
	}
	p.Steps = c.out
	sweep(p)
}

// chain is a nest of brackets on one cell that never loop and all end together.
type chain struct {
	p *ir.Program
	modulus
	in, out  []ir.Step
	partners []int

	counter ir.Step // The first Open.
	stride  uint64  // What each level adds to the counter: 1 or -1.
	levels  []level
}

// level is an Open and the Adds and Sets that follow it.
type level struct {
	open, next int       // Indexes into in. Next is an Open, or the Take of a closed form that ends the chain.
	others     []ir.Step // Its steps on cells other than the counter.
}

// read finds the chain that begins at an Open, and reports whether it has more than one level.
func (c *chain) read(open int) bool {
	c.counter, c.levels = c.in[open], c.levels[:0]
	for len(c.levels) < maxChainLevels && c.in[open].Op == ir.Open && c.in[c.partners[open]].Op == ir.End {
		l, stride := level{open: open, next: open + 1}, uint64(0)
		for ; isPlain(c.in[l.next].Op) && l.next-open <= maxLevelSteps; l.next++ {
			switch s := c.in[l.next]; {
			case s.Cell == c.counter.Cell && s.Op == ir.Add:
				stride = (stride + s.K) & uint64(c.modulus)
			case s.Cell == c.counter.Cell || visits(l.others, s.Cell):
				return len(c.levels) > 1
			default:
				l.others = append(l.others, s)
			}
		}
		if len(c.levels) == 0 {
			c.stride = stride
		}
		if stride != c.stride || stride != 1 && stride != uint64(c.modulus) || !c.fills(l) {
			break
		}
		c.levels, open = append(c.levels, l), l.next
	}
	return len(c.levels) > 1
}

// fills reports whether all that follows a level in its bracket is skipped if the counter is zero.
func (c *chain) fills(l level) bool {
	next, end := c.in[l.next], c.partners[l.open]
	if next.Cell != c.counter.Cell {
		return false
	}
	if next.Op == ir.Open {
		return c.partners[l.next] == end-1 && c.in[end-1].Cell == c.in[end].Cell
	}
	return next.Op == ir.Take && next.K == 0 && c.in[end].Cell == next.Cell && end-l.next <= maxLevelSteps &&
		!slices.ContainsFunc(c.in[l.next+1:end], func(s ir.Step) bool {
			return !s.Op.Conditional() || s.Op.Revises() || s.Cell == next.Cell
		})
}

// gains gives what a level adds to other cells, as Adds. A Set counts if the level before has one too.
func (c *chain) gains(n int) (adds []ir.Step, ok bool) {
	for _, s := range c.levels[n].others {
		if s.Op == ir.Set {
			i := -1
			if n > 0 {
				i = slices.IndexFunc(c.levels[n-1].others, func(t ir.Step) bool { return t.Cell == s.Cell && t.Op == ir.Set })
			}
			if i < 0 {
				return nil, false
			}
			s.Op, s.K = ir.Add, (s.K-c.levels[n-1].others[i].K)&uint64(c.modulus)
		}
		adds = append(adds, s)
	}
	return adds, true
}

// alike counts the levels, from the first, that add just what the second does.
func (c *chain) alike(gains []ir.Step) int {
	// A Set in the first level can be had by setting less, and adding the rest.
	if !slices.EqualFunc(c.levels[0].others, gains, func(s, gain ir.Step) bool {
		return s.Cell == gain.Cell && (s.Op == ir.Set || s.K == gain.K)
	}) {
		return 0
	}
	for n := 2; n < len(c.levels); n++ {
		adds, ok := c.gains(n)
		if !ok || !slices.EqualFunc(adds, gains, func(s, t ir.Step) bool { return s.Cell == t.Cell && s.K == t.K }) {
			return n
		}
	}
	return len(c.levels)
}

// collapse replaces the levels that are alike, and gives the index at which to go on, or zero.
func (c *chain) collapse() int {
	gains, ok := c.gains(1)
	if !ok {
		return 0
	}
	n := min(c.alike(gains), int(min(isa.MaxOperand(c.p.Spec.CellBits), maxChainLevels)))
	if n*(1+len(gains)) < chainWords {
		return 0
	}
	next := c.levels[n-1].next
	closed := c.in[next].Op == ir.Take
	if !closed && n*(1+len(gains)) < chainWordsBeforeTest {
		return 0
	}

	whole := c.counter
	whole.Span = whole.Span.Join(c.in[next].Span)
	on := func(op ir.Op, k uint64) ir.Step {
		whole.Op, whole.K, whole.Notes, whole.Safe = op, k&uint64(c.modulus), 0, true
		return whole
	}
	c.out = append(c.out, c.counter)
	if c.stride == 1 { // Then acc counts the levels if it is the counter's negative.
		c.out = append(c.out, on(ir.Take, 0), on(ir.Mac, uint64(c.modulus)))
	}
	c.out = append(c.out, on(ir.Copy, 0))
	for i, first := range c.levels[0].others {
		if first.Op == ir.Set {
			first.K = (first.K - gains[i].K) & uint64(c.modulus)
			c.out = append(c.out, first)
		}
		first.Op, first.K = ir.Mac, gains[i].K
		c.out = append(c.out, first)
	}
	c.out = append(c.out, on(ir.Over, uint64(n)))
	for _, l := range c.levels[1:n] {
		c.in[c.partners[l.open]].Op = ir.Nop
	}
	if !closed {
		c.in[next].Notes = 0 // They held only once every level had been passed.
		c.out = append(c.takeBack(c.out, nil, gains), on(ir.Put, -c.stride))
		return next
	}
	end := c.partners[c.levels[n-1].open]
	users := c.in[next+1 : end]
	for i := range users {
		if users[i].Op == ir.Mac {
			users[i].K = users[i].K * -c.stride & uint64(c.modulus)
		}
	}
	c.out = append(c.takeBack(c.out, users, gains), on(ir.Set, 0))
	return end
}

// takeBack appends the users of acc in a closed form, and takes acc times the gains from their cells.
func (c *chain) takeBack(code, users, gains []ir.Step) []ir.Step {
	users = slices.Clone(users)
	for _, gain := range gains {
		gain.Op, gain.K, gain.Safe = ir.Mac, -gain.K&uint64(c.modulus), true
		i := slices.IndexFunc(users, func(s ir.Step) bool { return s.Cell == gain.Cell && s.Op != ir.AddIf })
		if i >= 0 && users[i].Op == ir.Mac {
			gain.K = (gain.K + users[i].K) & uint64(c.modulus)
			users = slices.Delete(users, i, i+1)
		}
		if gain.K != 0 {
			code = append(code, gain)
		}
	}
	return append(code, users...)
}
