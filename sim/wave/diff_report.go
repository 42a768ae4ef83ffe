package wave

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"bfcpu/internal/safetext"
)

var sideLabels = [2]string{"A", "B"}

func (t *attempt) verdict() *Comparison {
	c := &Comparison{Equal: t.Difference == nil, Cycles: t.Cycles}
	var b strings.Builder
	if d := t.Difference; d == nil {
		fmt.Fprintf(&b, "Equal: %s, in %s from %d to %d.\n", count(len(t.Pairs), "signal"), count(t.Cycles, "cycle"), t.First, t.Last)
	} else {
		c.Cycle = d.Cycle
		for _, i := range d.Pairs {
			c.Signals = append(c.Signals, t.Pairs[i].Name)
		}
		fmt.Fprintf(&b, "The first difference is in cycle %d, in %d of %s.\n", d.Cycle, len(d.Pairs), count(len(t.Pairs), "signal"))
	}
	for i, label := range sideLabels {
		fmt.Fprintf(&b, "  %s  %s: %s\n", label, t.names[i], strings.Join(t.facts(i), "; "))
	}
	if t.Excused {
		fmt.Fprintf(&b, "Their resets differ in length, so before cycle %d only the signals outside cpu count.\n", settleCycles)
	}
	if !c.Equal {
		b.WriteString("\n" + t.Text(sideLabels))
	}
	c.Report = b.String()
	return c
}

// facts says how one dump was read.
func (t *attempt) facts(i int) []string {
	d, dump := t.Difference, t.dumps[i]
	facts := []string{"scope " + cmp.Or(safetext.Line(strings.TrimSuffix(t.roots[i], ".")), "(top)")}
	say := func(when bool, format string, args ...any) {
		if when {
			facts = append(facts, fmt.Sprintf(format, args...))
		}
	}
	if d != nil {
		say(!d.Ended[i], "that cycle begins at %s", spellTime(d.Times[i], t.timescales[i]))
		say(d.Ended[i], "it stops in mid-run after cycle %d, which --overlap would accept", t.Last)
	}
	say(t.earlyInputs[i], "its inputs change just before the edges that they share a time with")
	say(t.adrift[i], "it shows no reset, and was placed by its first values")
	say(!t.adrift[i] && !dump.Anchored, "it shows no reset, so it begins with cycle 0")
	say(t.unmatched[i] > 0, "%s that the other lacks", count(t.unmatched[i], "signal"))
	say(d == nil && t.Longer[i], "it goes on for longer")
	return facts
}

func count[T int | uint64](n T, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprintf("%d %s", n, thing)
}

// spellTime gives a time in the unit of a time scale such as "10ps".
func spellTime(time uint64, timescale string) string {
	unit := strings.TrimLeft(timescale, "0123456789")
	scale, ok := new(big.Int).SetString(strings.TrimSuffix(timescale, unit), 10)
	if !ok {
		return fmt.Sprintf("#%d", time)
	}
	return fmt.Sprintf("%v %s", scale.Mul(scale, new(big.Int).SetUint64(time)), safetext.Line(unit))
}
