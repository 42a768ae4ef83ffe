package opt

import (
	"cmp"
	"slices"

	"bfcpu/asm/internal/ir"
)

const (
	maxLoopSteps = 256 // The longest loop that is searched.
	maxShortcuts = 2   // Of each kind, for one loop.

	// All searches together may take this many steps for each of the program so far, plus the allowance.
	searchStepsPerStep = 16
	searchAllowance    = 1 << 20
	stepsPerPlan       = 512 // What it costs to plan for one repeating path.

	// Shortcuts may add a step for so many of the program's, or the allowance if that is more.
	stepsPerAddedStep = 16
	growthAllowance   = 256
)

// addShortcuts speeds up loops that branch, innermost first. It follows the paths
// through the body, finds one that repeats, and puts a shortcut at the head of
// the loop which does all but the last of those rounds at once. The body stays as
// it is, and does that last round and any in which the shortcut's checks fail.
//
// In a race, cells count down together until one is zero, so the count is a Min.
// With that shortcut in place the loop is searched again. In a division, the race
// and the round that winds its cell up again are then one path, which takes the
// divisor from the dividend every time. So that count is a Div.
func addShortcuts(p *ir.Program) {
	f, room := newFinder(p), max(len(p.Steps)/stepsPerAddedStep, growthAllowance)
	f.eachLoop(func(out []ir.Step, open int) ([]ir.Step, bool) {
		code, first := f.shortcuts(out[open:]), []ir.Step(nil)
		// A loop that may drift is surer of the tape's ends in its first round than in the others.
		// A constant divisor is not worth the instructions of a second try.
		if f.refused && !f.byConstant && f.inside != f.onEntry {
			f.inside = f.onEntry
			first = f.shortcuts(out[open:])
		}
		if len(code) <= room {
			out, room = slices.Insert(out, open+1, code...), room-len(code)
		}
		if len(first) > len(code) && len(first) <= room {
			out, room = putAhead(out, open, first), room-len(first)
		}
		return out, true
	})
}

// putAhead makes code run once before the loop that ends out, unless that is skipped.
func putAhead(out []ir.Step, open int, code []ir.Step) []ir.Step {
	again, end := out[open], out[len(out)-1]
	again.Notes, end.Op = 0, ir.End
	return append(slices.Insert(out, open+1, append(code, again)...), end)
}

// finder finds the shortcuts of one loop after another.
type finder struct {
	executor
	written    []ir.Step // The loop with no shortcuts.
	onEntry    interval  // The cells that are inside the tape when its first round begins.
	stale      []int32
	presumed   []pathCell
	arrivals   int        // How many paths of the latest search went round, whether they repeat or not.
	resting    []pathCell // The cells that every path of the latest search left with the same constant.
	settled    path
	byConstant bool // The likeliest division of the loop is by a constant.
	buffer     []ir.Step
}

func newFinder(p *ir.Program) *finder {
	return &finder{executor: executor{p: p, budget: searchAllowance}}
}

// eachLoop copies the program, and lets change have it whenever it ends with a loop
// worth searching. That also says whether the loops around this one may be searched.
func (f *finder) eachLoop(change func(out []ir.Step, open int) (changed []ir.Step, searchOn bool)) {
	if f.p.Spec.MulOnly {
		return
	}
	type bracket struct {
		open, number int32 // Its index in out, and among the Opens.
		walks        bool
	}
	brackets := 1 + countOpens(f.p.Steps)
	insides := make([][2]interval, 0, brackets)
	markInside(f.p, func(onEntry, always interval) { insides = append(insides, [2]interval{onEntry, always}) })
	in, out := f.p.Rewrite()
	partners, opens := findPartners(nil, in), make([]bracket, 1, brackets) // The program itself is at the bottom.
	quiet, straight := 0, 0                                                // From index quiet on, out has no input, output or wipe; from straight on, it has no branch.
	var seen int32
	carry := trip{p: f.p} // A shortcut would serve one length of a carry's scans, and hide it from shortenCarries.
	for i, s := range in {
		f.budget = min(max(f.budget, 0)+searchStepsPerStep, searchAllowance)
		switch out = append(out, s); {
		case s.Op == ir.Open:
			opens = append(opens, bracket{int32(len(out) - 1), seen, s.Cell != in[partners[i]].Cell})
			seen++
		case s.Op.Bracket():
			b := pop(&opens)
			open := int(b.open)
			// Sums with no branch, in each column of a walk, are most often on one digit. A Div would only slow them.
			digit := open >= straight && opens[len(opens)-1].walks
			if s.Op == ir.Close && open >= quiet && !digit && len(out)-open <= maxLoopSteps && f.budget > maxSearchSteps && !carry.read(out[open:]) {
				if f.onEntry, f.inside = wholeTape(f.p, 0), wholeTape(f.p, 0); !f.p.Ring() {
					f.onEntry, f.inside = insides[b.number][0], insides[b.number][1]
				}
				var searchOn bool
				if out, searchOn = change(out, open); !searchOn {
					quiet = len(out)
				}
			}
			straight = len(out)
		case s.Op == ir.AddIf || s.Op == ir.SetIf:
			straight = len(out)
		case !s.Op.Arithmetic():
			quiet = len(out)
		}
	}
	f.p.Steps = out
}

// begin turns to a loop, and gives its repeating paths of one round.
func (f *finder) begin(loop []ir.Step) []*repeatingPath {
	f.written, f.stale, f.presumed = loop, findStale(f.stale[:0], loop), f.presumed[:0]
	f.refused, f.byConstant = false, false
	paths := f.repeatingPaths(nil, false)
	// A copy is a sum of two cells, until its temporary is known to begin as zero.
	if f.pruned && len(f.resting) > 0 {
		f.presumed = append(f.presumed, f.resting...)
		paths = append(paths, f.repeatingPaths(nil, false)...)
	}
	if scansAnArray(likeliest(paths, (*repeatingPath).race)) {
		f.arrivals = 0
		return nil
	}
	return paths
}

// scansAnArray reports whether a round does something else for each length of
// some scan. Then no one length is what the author meant.
func scansAnArray(plans []*plan) bool {
	lengths, longest := 0, -1
	for i, p := range plans {
		if n := p.count(ir.IfNe); n > longest && !slices.ContainsFunc(plans[:i], p.sameGains) {
			lengths, longest = lengths+1, n
		}
	}
	return lengths > 2
}

// sortRaces sets apart the drains, which count nothing but the loop's own cell. One
// is of use only once a race has run a cell down, and the loop goes on without it.
func sortRaces(paths []*repeatingPath, own int32) (races, drains []*plan) {
	for _, p := range likeliest(paths, (*repeatingPath).race) {
		if p.count(ir.Min) > 0 || p.load.factor(int(own)) == 0 {
			races = append(races, p)
		} else {
			drains = append(drains, p)
		}
	}
	return races, drains
}

// shortcuts gives the steps to put at the head of a loop.
func (f *finder) shortcuts(loop []ir.Step) []ir.Step {
	paths := f.begin(loop)
	if code, p := f.divide(paths); p != nil || f.arrivals == 0 {
		return code
	}
	races, drains := sortRaces(paths, loop[0].Cell)
	code, races := f.writeBest(races)
	for _, longer := range [...]bool{false, true} {
		if code == nil && !longer {
			continue // That search has been made.
		}
		if division, p := f.divide(f.repeatingPaths(code, longer)); p != nil {
			if code = append(division, code...); p.count(ir.IfNe) == 0 {
				return code // No divisor is left for a drain.
			}
			break
		}
	}
	more, _ := f.writeBest(slices.DeleteFunc(drains, func(p *plan) bool { return !slices.ContainsFunc(races, p.outlasts) }))
	return append(code, more...)
}

// repeatingPaths finds the repeating paths of the loop with those shortcuts in it, either
// of one round or of several.
func (f *finder) repeatingPaths(shortcuts []ir.Step, longer bool) (found []*repeatingPath) {
	f.arrivals, f.resting = 0, f.resting[:0]
	f.buffer = slices.Insert(append(f.buffer[:0], f.written...), 1, shortcuts...)
	f.setLoop(f.buffer)
	f.rounds(f.presumed, func(s *path) bool {
		if f.arrivals++; f.arrivals == 1 {
			f.resting = append(f.resting[:0], s.cells...)
		}
		f.resting = slices.DeleteFunc(f.resting, func(c pathCell) bool {
			same := s.find(c.name)
			return !c.value.isConstant() || same == nil || !same.value.is(c.value.constant) || slices.Contains(f.stale, c.name)
		})
		f.budget -= len(s.cells) + len(s.conditions)
		f.settled.copyFrom(s)
		c := asRepeating(&f.settled, f.stale)
		if c != nil && longer == (s.rounds > 1) {
			found, f.budget = append(found, c), f.budget-stepsPerPlan
		}
		return longer && c == nil && (s.rounds == 1 || s.counting())
	})
	f.setLoop(f.written)
	return found
}

// counting reports whether the path has taken a cell from one constant to
// another. The next round then has few paths, and in time may bring it back.
func (s *path) counting() bool {
	return slices.ContainsFunc(s.pins, func(p pin) bool {
		gain := s.gain(p.cell)
		return gain.isConstant() && gain.constant != 0
	})
}

func (f *finder) divide(paths []*repeatingPath) ([]ir.Step, *plan) {
	plans := likeliest(paths, (*repeatingPath).division)
	// A divisor that was pinned is a special case of one that was not.
	slices.SortStableFunc(plans, func(a, b *plan) int { return cmp.Compare(min(b.load.n, 1), min(a.load.n, 1)) })
	if len(plans) > 0 {
		f.byConstant = plans[0].load.isConstant()
	}
	for _, p := range plans {
		if code, _ := f.write(*p); code != nil {
			return code, p
		}
	}
	return nil, nil
}

// likeliest makes plans, and puts first those whose path the author probably meant. The
// other paths arise only if cells that should be zero hold junk, and keep holding it.
func likeliest(paths []*repeatingPath, planFor func(*repeatingPath) *plan) []*plan {
	var plans []*plan
	for _, c := range paths {
		if p := planFor(c); p != nil {
			plans = append(plans, p)
		}
	}
	slices.SortStableFunc(plans, func(a, b *plan) int {
		return cmp.Or(a.count(ir.IfNe)-b.count(ir.IfNe), b.count(ir.Min)-a.count(ir.Min), len(a.checks)-len(b.checks))
	})
	return plans
}

// writeBest writes the first plan that can be written, and any other that is as likely and does something else.
func (f *finder) writeBest(plans []*plan) (code []ir.Step, chosen []*plan) {
	for _, p := range plans {
		if len(chosen) == maxShortcuts || len(chosen) > 0 && p.count(ir.IfNe) > chosen[0].count(ir.IfNe) {
			break
		}
		if slices.ContainsFunc(chosen, p.sameGains) {
			continue
		}
		if steps, _ := f.write(*p); steps != nil {
			code, chosen = append(code, steps...), append(chosen, p)
		}
	}
	return code, chosen
}

func (p *plan) sameGains(q *plan) bool {
	gains := func(p *plan) []pathCell {
		return slices.DeleteFunc(slices.Clone(p.cells), func(c pathCell) bool { return c.value.is(0) })
	}
	return slices.EqualFunc(gains(p), gains(q), func(a, b pathCell) bool { return a.name == b.name && p.same(a.value, b.value) })
}

// outlasts reports whether p needs a cell to stand still that runs in a race.
func (p *plan) outlasts(race *plan) bool {
	return slices.ContainsFunc(p.guards, func(guard check) bool {
		cell := guard.value.store[0].cell
		return slices.ContainsFunc(race.checks, func(c check) bool { return c.op == ir.Min && c.value.factor(cell) != 0 })
	})
}

// findStale appends the cells that every round of a loop overwrites before it
// reads them. A shortcut need not bring those up to date, as a round follows it.
func findStale(stale []int32, loop []ir.Step) []int32 {
	var opens []int32
	for i, s := range loop[1 : len(loop)-1] {
		switch {
		case s.Op == ir.Open:
			opens = append(opens, s.Cell)
		case s.Op.Bracket():
			if pop(&opens) != s.Cell {
				return stale // From here on, a name may be any cell.
			}
		case (s.Op == ir.Set || s.Op == ir.Put) && len(opens) == 0 && !visits(loop[1:i+1], s.Cell):
			stale = append(stale, s.Cell)
		}
	}
	return stale
}
