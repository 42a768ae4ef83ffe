package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// replaceDivisions does away with a dividing loop where all that its shortcuts
// would check is known beforehand. The quotient's rounds are then followed by a
// race that is sure to use up the remainder, and no round is left for the body.
//
// What is known depends on the replacement itself: the loop as written may
// drift, and so hide that its scratch cells are zero the next time. So each
// closed form is put in brackets ahead of its loop, as a speculation, and the
// propagator drops one or the other.
func replaceDivisions(p *ir.Program) {
	f, speculations := newFinder(p), map[int][]check{}
	f.eachLoop(func(out []ir.Step, open int) ([]ir.Step, bool) {
		code, guards := f.whole(out[open:])
		if code == nil {
			return out, true
		}
		speculations[open] = guards
		return slices.Insert(out, open, code...), false
	})
	if len(speculations) > 0 {
		k := newPropagator(p, true)
		k.speculations = speculations
		k.run()
	}
}

// dropsSpeculation passes over the bracket that has just opened, if it is a speculation
// whose guards are not known to pass.
func (k *propagator) dropsSpeculation() bool {
	fails := func(guard check) bool {
		v := exactly(guard.value.constant)
		for _, t := range guard.value.terms() {
			v = k.add(v, k.times(k.get(k.p.Name(int32(t.cell)+k.bias)), t.factor))
		}
		return guard.op == ir.IfEq && !v.is(0) || guard.op == ir.IfNe && k.mayBeZero(v)
	}
	if !slices.ContainsFunc(k.speculations[k.next-1], fails) {
		return false
	}
	k.next += 1 + slices.IndexFunc(k.in[k.next:], func(s ir.Step) bool { return s.Op == ir.End })
	return true
}

// whole gives a closed form for a loop, in brackets, and the guards under which it is right.
func (f *finder) whole(loop []ir.Step) ([]ir.Step, []check) {
	races, _ := sortRaces(f.begin(loop), loop[0].Cell)
	code, races := f.writeBest(races)
	if len(races) != 1 || !races[0].closes {
		return nil, nil
	}
	for _, division := range likeliest(f.repeatingPaths(code, false), (*repeatingPath).lastDivision) {
		if code, guards := f.finish(division, *races[0]); code != nil {
			end := loop[len(loop)-1]
			end.Op, end.Cell = ir.End, loop[0].Cell
			return slices.Concat(loop[:1], code, []ir.Step{end}), guards
		}
	}
	return nil, nil
}

// lastDivision plans for rounds that need no other to follow them.
func (c *repeatingPath) lastDivision() *plan {
	if !c.closes {
		return nil
	}
	last := *c
	last.conditions = c.conditions[:len(c.conditions)-1]
	return last.division()
}

// finish writes a division and then a race, if that leaves the loop's cell at zero.
func (f *finder) finish(division *plan, race plan) ([]ir.Step, []check) {
	race.load = race.plus(race.load, 1, form{constant: 1})
	if !race.same(race.load, *division.dividend) || !race.zeroTogether(race.load, race.entered) {
		return nil, nil
	}
	code, guards := f.write(*division)
	longest := race.minus(division.load, form{constant: 1}) // The most that a remainder can be.
	for _, c := range race.checks {
		if !division.steady(c.value) || c.op == ir.Min && !race.evident(longest, race.resolveBy(division.pins, c.value)) {
			return nil, nil
		}
		if c.op != ir.Min {
			guards = append(guards, c)
		}
	}
	race.checks = nil
	rest, _ := f.write(race)
	if code == nil || rest == nil {
		return nil, nil
	}
	code = append(code, rest...)

	// No round is left to overwrite the stale cells.
	results := []pin{{cell: f.written[0].Cell}}
	for _, cell := range f.stale {
		i := slices.IndexFunc(race.constants, func(p pin) bool { return p.cell == cell })
		if i < 0 || !slices.ContainsFunc(division.constants, func(p pin) bool { return p.cell == cell && p.value.is(race.constants[i].value.constant) }) {
			return nil, nil
		}
		results = append(results, race.constants[i])
	}
	for _, p := range results {
		code = append(code, ir.Step{Op: ir.Set, Cell: p.cell, K: p.value.constant, Span: race.cell(p.cell).span, Safe: f.inside.has(p.cell)})
	}
	return code, guards
}
