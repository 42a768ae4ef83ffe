package wave

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/taps"
)

func (d *differ) byBehaviour(ctx context.Context) (*Comparison, *compare.Result, error) {
	switch {
	case len(d.Signals) > 0:
		return nil, nil, errors.New("--signals needs --by cycle; behaviour is the bytes in and out, and the ending")
	case d.Save != "" && !d.rereadable():
		return nil, nil, errors.New("--save with --by behaviour reads the dumps twice, so it needs files, not pipes")
	}
	p, err := d.open(ctx)
	defer p.close()
	var stories [2]*compare.Story
	for i := 0; i < len(stories) && err == nil; i++ {
		stories[i], err = p.story(i)
	}
	if err != nil {
		return nil, nil, err
	}
	b, err := compare.Behave(ctx, stories)
	if err != nil {
		return nil, nil, err
	}
	for i, e := range b.Events {
		if !b.Differs && e.Act == compare.Unfinished && !d.Overlap {
			return nil, nil, fmt.Errorf("the programs agree on %s, but %s ends in cycle %d, before its program does; "+
				"--window 0: records the whole run, up to --max-cycles, and --overlap accepts a part", bytesOf(b), p.names[i], e.Cycle)
		}
	}
	if !b.Differs {
		report := equalBehaviour(ctx, b, stories) + p.events(b)
		return &Comparison{Equal: true, Report: report}, nil, ctx.Err()
	}
	c := &Comparison{Cycle: b.Events[0].Cycle, Report: p.differentBehaviour(b) + p.missingLegends()}
	if d.Save == "" {
		return c, nil, nil
	}
	atEvents := func(t *attempt, rules *compare.Options) {
		rules.Here = true
		t.pairs = slices.DeleteFunc(t.pairs, func(p compare.Pair) bool { return !b.Events[0].Act.Shows(p.Name) && !b.Events[1].Act.Shows(p.Name) })
	}
	t, err := d.try(ctx, plan{from: &[2]uint64{b.Events[0].Cycle, b.Events[1].Cycle}, adjust: atEvents})
	if err == nil && t.Difference == nil {
		err = errors.New("the dumps changed while they were read")
	}
	if err != nil {
		return nil, nil, err
	}
	return c, t.Result, nil
}

func (p *pass) story(i int) (*compare.Story, error) {
	root := strings.TrimSuffix(p.Scopes[i], ".") + "."
	if p.Scopes[i] == "" {
		switch roots := compare.Processors(p.vars[i]); len(roots) {
		case 0:
			return nil, fmt.Errorf("--by behaviour needs the ports of the processor, which %s lacks; "+
				"record it with no --signals or with %s among them, or compare --by cycle", p.names[i], compare.ProcessorScope)
		case 1:
			root = roots[0]
		default:
			return nil, fmt.Errorf("%s has %d processors; choose one with --scope-%c", p.names[i], len(roots), 'a'+i)
		}
	}
	s, err := compare.FindSampling(p.readers[i], root, p.Clock, p.Reset)
	if s.Start = p.Starts[i]; err != nil {
		return nil, err
	}
	return compare.NewStory(p.readers[i], s)
}

var streamNames = [...]string{compare.Reads: "input", compare.Writes: "output"}

func bytesOf(b *compare.Behaviour) string {
	return fmt.Sprintf("%s in and %d out", count(b.Bytes[compare.Reads], "byte"), b.Bytes[compare.Writes])
}

// events says what each program did where they differ, or how each ended.
func (p *pass) events(b *compare.Behaviour) string {
	var rows [][]string
	for i, e := range b.Events {
		row := []string{sideLabels[i], p.names[i], spellEvent(e), "in cycle " + strconv.FormatUint(e.Cycle, 10)}
		if e.Act != compare.Unfinished && e.PC.IsKnown() {
			w := p.legends[i].Word(e.PC.Bits)
			row = append(row, w.Place, cmp.Or(w.Operation, "instruction "+e.PC.String()), w.Source)
		}
		rows = append(rows, row)
	}
	return compare.Table(rows)
}

func (p *pass) differentBehaviour(b *compare.Behaviour) string {
	if min(b.Events[0].Act, b.Events[1].Act) >= compare.Halts {
		return fmt.Sprintf("The programs end differently, after the same %s.\n%s", bytesOf(b), p.events(b))
	}
	text := fmt.Sprintf("The first difference is in byte %d of the %s.\n%s", b.Bytes[b.Stream]+1, streamNames[b.Stream], p.events(b))
	if recent, same := b.Recent[b.Stream], b.Bytes[b.Stream]; same > 0 {
		cut := strings.Repeat("...", min(int(same)-len(recent), 1))
		text += fmt.Sprintf("Before it, both have %s%+q.\n", cut, recent)
	}
	return text
}

func equalBehaviour(ctx context.Context, b *compare.Behaviour, stories [2]*compare.Story) string {
	var omitted phrases
	ending := ", and both halt"
	if b.Events[0].Act == compare.Faults {
		ending = ", and both fault"
	}
	for i, e := range b.Events {
		label, story := sideLabels[i], stories[i]
		omitted.say(story.First > 0, "%s before cycle %d, where it is still starting up", label, story.First)
		omitted.say(story.RunsAgain(ctx), "%s after cycle %d, where it runs again", label, e.Cycle)
		omitted.say(e.Act == compare.Unfinished, "the rest of the run and its ending, as %s stops in cycle %d", label, e.Cycle)
		if e.Act == compare.Unfinished {
			ending = ""
		}
	}
	return fmt.Sprintf("Equal in behaviour: %s%s.%s\n", bytesOf(b), ending, leftOut(omitted))
}

func spellEvent(e compare.Event) string {
	verb := [...]string{compare.Reads: "reads", compare.Writes: "writes", compare.Halts: "halts", compare.Faults: "faults", compare.Unfinished: "stops"}[e.Act]
	switch {
	case e.Act >= compare.Halts:
		return verb
	case !e.Byte.IsKnown():
		return verb + " " + e.Byte.String()
	}
	return fmt.Sprintf("%s %s (%d)", verb, taps.Character(e.Byte.Bits), e.Byte.Bits)
}
