package wave

import (
	"cmp"
	"fmt"
	"strings"

	"bfcpu/internal/files/safetext"
	"bfcpu/sim/internal/compare"
)

var sideLabels = [2]string{"A", "B"}

// verdict puts a note, which is whole lines, after the lines that say how each dump was read.
func (t *attempt) verdict(note string) *Comparison {
	c := &Comparison{Equal: t.Difference == nil, Cycles: t.Cycles}
	var b strings.Builder
	if d := t.Difference; d == nil {
		fmt.Fprintf(&b, "Equal: %s, %s.%s\n", t.compared(), t.span(), leftOut(append(t.skippedCycles(), t.skippedSignals()...)))
	} else {
		c.Cycle, c.Signals = d.Cycle, t.namesOf(d.Pairs)
		fmt.Fprintf(&b, "The first difference %s, in %d of %s.\n", t.when(), len(d.Pairs), t.compared())
	}
	for i, label := range sideLabels {
		fmt.Fprintf(&b, "  %s  %s: %s\n", label, t.names[i], strings.Join(t.facts(i), "; "))
	}
	if b.WriteString(note); !c.Equal {
		b.WriteString(t.hint() + t.missingLegends() + "\n" + t.Text(sideLabels))
	}
	c.Report = b.String()
	return c
}

// hint names a flag that may line the dumps up better.
func (t *attempt) hint() string {
	if t.Stamped && t.guess != "" && len(t.unmatched[0])+len(t.unmatched[1]) == 0 {
		return fmt.Sprintf("If %s is the clock, --clock %s compares only at its rising edges.\n", t.guess, t.guess)
	}
	if t.Stamped || t.dumps[0].Anchored() || t.dumps[1].Anchored() {
		return ""
	}
	if name := safetext.Line(t.LikeReset(t.clocks)); name != "" {
		return fmt.Sprintf("If %s is the reset, --reset %s lines the dumps up by it.\n", name, name)
	}
	return ""
}

func (t *attempt) compared() string {
	if t.inViews() {
		return fmt.Sprintf("%s from their views", count(len(t.Pairs), "signal"))
	}
	return count(len(t.Pairs), "signal")
}

func (t *attempt) span() string {
	switch {
	case t.Stamped:
		return fmt.Sprintf("at %s from %v to %v", count(t.Cycles, "time stamp"), t.Times[0], t.Times[1])
	case t.Cycles == 0:
		return fmt.Sprintf("in %s, in which reset is never released", count(t.Early, "cycle"))
	case t.Early > 0:
		return fmt.Sprintf("in %s before reset is released, and %s from %d to %d", count(t.Early, "cycle"), count(t.Cycles, "cycle"), t.First, t.Last)
	}
	return fmt.Sprintf("in %s from %d to %d", count(t.Cycles, "cycle"), t.First, t.Last)
}

func (t *attempt) when() string {
	switch d := t.Difference; {
	case t.Stamped && d.Ended[0]:
		return fmt.Sprintf("is at %v", d.Times[1])
	case t.Stamped:
		return fmt.Sprintf("is at %v", d.Times[0])
	case d.Phase == compare.BeforeReset:
		return fmt.Sprintf("is before reset, in cycle %d of the files", d.Cycle)
	case d.Phase == compare.InReset:
		return fmt.Sprintf("is during reset, in its cycle %d", d.Cycle)
	case t.from != nil:
		return fmt.Sprintf("once the programs run is in cycle %d", d.Cycle)
	default:
		return fmt.Sprintf("is in cycle %d", d.Cycle)
	}
}

// phrases gathers those that apply.
type phrases []string

func (p *phrases) say(when bool, format string, args ...any) {
	if when {
		*p = append(*p, fmt.Sprintf(format, args...))
	}
}

func leftOut(things []string) string {
	if len(things) == 0 {
		return ""
	}
	return " Left out: " + strings.Join(things, "; ") + "."
}

func (t *attempt) skippedCycles() (p phrases) {
	unit, last := "cycle", fmt.Sprintf("cycle %d", t.Last)
	if t.Stamped {
		unit, last = "time stamp", t.Times[1].String()
	}
	for i, label := range sideLabels {
		p.say(t.Skipped[i] > 0, "%s of %s before reset is released", count(t.Skipped[i], "cycle"), label)
		p.say(t.Earlier[i], "%s before cycle %d", label, t.First)
		p.say(t.Longer[i], "%s after %s", label, last)
		p.say(t.readers[i].CutOff, "the last time stamp of %s, in which the file is cut off", label)
		p.say(t.earlyInputs[i], "the timing of %s's inputs, which were taken to come before the edges that they share a time with", label)
	}
	if hidden := t.Last - t.First + 1 - t.Cycles; t.Cycles > 0 && hidden > 0 {
		return append(p, count(hidden, unit)+" that $dumpoff hid")
	}
	p.say(t.readers[0].Paused || t.readers[1].Paused, "what $dumpoff hid")
	return p
}

func (t *attempt) skippedSignals() (p phrases) {
	for i, label := range sideLabels {
		var names []string
		for _, v := range t.unmatched[i] {
			names = append(names, v.Path)
		}
		p.say(len(names) > 0, "%s (unmatched in %s)", few(names), label)
	}
	p.say(t.unpicked > 0, "%s that --signals does not pick", count(t.unpicked, "signal"))
	p.say(t.viewless, "scope %s", compare.ViewScope)
	p.say(t.readers[0].Weak || t.readers[1].Weak, "how VHDL's H and L differ from 1 and 0, and its U, W and - from x")
	p.say(len(t.Unset) > 0, "the power-up values of %s", few(t.namesOf(t.Unset)))
	p.say(len(t.Excused) > 0, "what resets of different lengths left in %s", few(t.namesOf(t.Excused)))
	if t.Stamped {
		return p
	}
	fleeting := t.fleeting()
	p.say(len(fleeting) > 0, "values between clock edges (see --clock %s) in %s", compare.NoClock, few(fleeting))
	for i, d := range t.dumps {
		p.say(len(d.Strays) > 0, "%s, which stopped following the clock of %s", few(d.Strays), sideLabels[i])
	}
	p.say(t.guess != "", "the timing of %s, which was taken for the clock", t.guess)
	return p
}

// fleeting names the signals that had a value which no clock edge saw.
func (t *attempt) fleeting() (names []string) {
	for _, pair := range t.Pairs {
		if !t.Stamped && (t.dumps[0].Fleeting[pair.Sides[0].Signal] || t.dumps[1].Fleeting[pair.Sides[1].Signal]) {
			names = append(names, pair.Name)
		}
	}
	return names
}

// facts says how one dump was read.
func (t *attempt) facts(i int) []string {
	d, dump := t.Difference, t.dumps[i]
	p := phrases{"scope " + cmp.Or(safetext.Line(strings.TrimSuffix(t.roots[i], ".")), "(top)")}
	if t.Stamped {
		p.say(true, "read at each time stamp, with no clock")
		p.say(d != nil && d.Ended[i], "it stops at %v, which --overlap would accept", t.Times[1])
	} else {
		p.say(t.clockName(i) != "clk", "clock %s", t.clockName(i))
		if r := dump.Reset; r.Anchors() {
			name := safetext.Line(strings.TrimPrefix(r.Path, t.roots[i]))
			p.say(name != "rst" || r.Released.Bits == 1, "reset %s, active %s", name, [...]string{"high", "low"}[r.Released.Bits])
		}
		if d != nil {
			p.say(!d.Ended[i], "that cycle begins at %v", d.Times[i])
			p.say(d.Ended[i] || t.from == nil && t.stopsInDifference(i), "it stops in mid-run after cycle %d, which --overlap would accept", t.Last)
		}
		p.say(d != nil && t.earlyInputs[i], "its inputs change just before the edges that they share a time with")
		p.say(t.adrift[i], "it shows no reset, and was placed by its first values")
		p.say(t.midRun, "reset comes in mid-run, so it begins with cycle 0")
		p.say(!t.adrift[i] && !t.midRun && !dump.Anchored(), "it shows no reset, so it begins with cycle 0")
	}
	p.say(d != nil && t.readers[i].CutOff, "its file is cut off")
	p.say(d != nil && len(t.unmatched[i]) > 0, "%s that the other lacks", count(len(t.unmatched[i]), "signal"))
	return p
}

func (t *attempt) clockName(i int) string {
	return safetext.Line(strings.TrimPrefix(t.clocks[i].Path, t.roots[i]))
}

func (t *attempt) namesOf(pairs []int) (names []string) {
	for _, i := range pairs {
		names = append(names, t.Pairs[i].Name)
	}
	return names
}

// few gives names while they are few, and otherwise their number and the first.
func few(names []string) string {
	const most = 6
	if len(names) > most {
		return fmt.Sprintf("%d signals such as %s", len(names), safetext.Line(names[0]))
	}
	return safetext.Line(strings.Join(names, ", "))
}

func count[T int | uint64](n T, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprintf("%d %s", n, thing)
}
