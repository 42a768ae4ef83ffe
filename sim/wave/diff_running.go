package wave

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/legend"
)

// differsInStartUp reports a difference between two processors that comes before both programs have begun.
// Any edit makes one in the bracket-match unit, and it says nothing about the programs.
func (t *attempt) differsInStartUp() bool {
	d := t.Difference
	if d == nil || t.Stamped || d.Phase != compare.Running || t.Starts != [2]*uint64{} || t.adrift != [2]bool{} || !t.rereadable() {
		return false
	}
	return d.Ended == [2]bool{} && (!t.dumps[0].StartedBy(d.Cycle) || !t.dumps[1].StartedBy(d.Cycle))
}

// onceRunning looks on from the cycle in which each program begins. The dumps differ whatever it finds.
func (d *differ) onceRunning(ctx context.Context, first *attempt) (*Comparison, *compare.Result, error) {
	starts, found := d.programStarts(ctx, first)
	var t *attempt
	if found { // A dump that is damaged further on leaves the first difference to stand.
		t, _ = d.try(ctx, plan{reading: first.reading, from: &starts, adjust: (*attempt).followPrograms})
	}
	switch {
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	case t == nil || len(t.Pairs) == 0 || t.Cycles == 0 && t.Difference == nil:
		return first.verdict(""), first.Result, nil
	case t.Difference == nil:
		note := fmt.Sprintf("That is in start-up. Once the programs run, from cycles %d and %d, %s do the same for %s.\n",
			starts[0], starts[1], t.compared(), count(t.Cycles, "cycle"))
		return first.verdict(note), first.Result, nil
	}
	note := fmt.Sprintf("Start-up differs too, from cycle %d, in %s.\n",
		first.Difference.Cycle, few(first.namesOf(first.Difference.Pairs)))
	if starts[0] != starts[1] {
		note += fmt.Sprintf("A's program begins in cycle %d and B's in %d, so they are lined up there, with A's numbers.\n", starts[0], starts[1])
	}
	if t.inViews() && len(compare.WordsIn(t.legends[0])) != len(compare.WordsIn(t.legends[1])) {
		note += "Their pipelines are not alike; --by behaviour compares what the programs did, whatever the timing.\n"
	}
	c := t.verdict(note)
	c.Cycles = first.Cycles
	return c, t.Result, nil
}

// programStarts finds none unless both dumps are of the processor, and have its start.
func (d *differ) programStarts(ctx context.Context, first *attempt) (starts [2]uint64, found bool) {
	p, err := d.open(ctx)
	defer p.close()
	for i := 0; i < len(starts) && err == nil; i++ {
		var story *compare.Story
		if story, err = compare.NewStory(p.readers[i], first.dumps[i].Sampling); err == nil {
			starts[i], err = story.Start(ctx)
		}
	}
	return starts, err == nil
}

// inViews reports that the dumps' views choose what is compared once the programs run. They show what the
// instructions do, and not such things as the target of a bracket, which any edit further
// on would move.
func (t *attempt) inViews() bool {
	return t.from != nil && len(t.Signals) == 0 && len(compare.WordsIn(t.legends[0])) > 0 && len(compare.WordsIn(t.legends[1])) > 0
}

// followPrograms compares instructions by what they do, and a stage's values only while it
// has an instruction. Of the other rows it keeps those that cannot hold leftovers: single
// bits, and what the dump adds for its reader.
func (t *attempt) followPrograms(rules *compare.Options) {
	t.pairs = slices.DeleteFunc(t.pairs, func(p compare.Pair) bool { return p.Name == compare.CyclePath })
	if !t.inViews() {
		return
	}
	stages, words := t.legends[0].Stages(), map[string][]legend.Row{} // The slots of each value's stage.
	var kept []compare.Pair
	for _, p := range t.pairs {
		rows := t.legends[0].Where(func(r legend.Row) bool { return r.Path == p.Name || r.Path == t.roots[0]+p.Name })
		if len(rows) == 0 {
			continue
		}
		switch stage := slices.IndexFunc(stages, func(slots []legend.Row) bool { return slots[0].Group == rows[0].Group }); {
		case rows[0].IsWord():
			p.Same = compare.SameOperation(p, t.legends)
		case stage >= 0:
			words[p.Name] = stages[stage]
		case rows[0].Width > 1 && !strings.HasPrefix(p.Name, compare.ViewScope+"."):
			continue
		}
		kept = append(kept, p)
	}
	t.pairs = kept
	rules.Excuse = func(_ uint64, p compare.Pair) bool {
		slots, inStage := words[p.Name]
		return inStage && !slices.ContainsFunc(slots, func(r legend.Row) bool { return t.dumps[0].IsKnown(r.Signal) })
	}
}
