package probe

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"bfcpu/machine"
)

// verdict is a choice among trials. Nobody knows the right output, so each rule
// here is a likelihood, and gives its reason in terms of what was seen.
type verdict struct {
	trial   *trial // The likeliest or, if unsure, the one to go on from. Nil if all failed.
	unsure  bool
	wraps   bool // Wider cells are ruled out, however their runs end.
	reasons []string
}

func likely(t *trial, format string, args ...any) verdict {
	return verdict{trial: t, reasons: []string{fmt.Sprintf(format, args...)}}
}

func unsure(t *trial, format string, args ...any) verdict {
	v := likely(t, format, args...)
	v.unsure = true
	return v
}

// differ reports that two trials cannot end with the same output. It is false
// for one that has merely not got as far.
func differ(a, b *trial) bool {
	if len(a.output) > len(b.output) {
		a, b = b, a
	}
	return !bytes.HasPrefix(b.output, a.output) || a.state == halted && len(a.output) < len(b.output) ||
		a.state == waiting && len(a.output) < b.answered()
}

func agree(trials []*trial) bool {
	return !slices.ContainsFunc(trials, func(a *trial) bool {
		return slices.ContainsFunc(trials, func(b *trial) bool { return differ(a, b) })
	})
}

func only(trials []*trial, keep func(*trial) bool) []*trial {
	return slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return !keep(t) })
}

func hasHalted(t *trial) bool { return t.state == halted }

// isText allows the controls that programs use to draw on a terminal.
func isText(data []byte) bool {
	return utf8.Valid(data) && !bytes.ContainsFunc(data, func(r rune) bool {
		return unicode.IsControl(r) && !strings.ContainsRune("\a\b\t\n\f\r\x1b", r)
	})
}

func (t *trial) wroteText() bool { return len(t.output) > 0 && isText(t.output) }

// preferred is the trial that needs the fewest flags, or else the first.
func (f *Findings) preferred(trials []*trial) *trial {
	return slices.MinFunc(trials, func(a, b *trial) int { return len(f.ruleFlags(a)) - len(f.ruleFlags(b)) })
}

// chooseWidth judges trials that have one rule, from the narrowest up.
func (f *Findings) chooseWidth(all []*trial) verdict {
	v := f.compareWidths(all)
	// Either may be meant: a program with binary output, or one that says what cells it needs.
	if t := v.trial; !v.unsure && !t.wroteText() && isText(t.input) {
		if other := only(all, func(u *trial) bool { return u.finished() && u.wroteText() }); len(other) > 0 {
			v.unsure, v.reasons = true, append(v.reasons, "but it wrote text only with "+widths(other)+" bits")
		}
	}
	return v
}

func (f *Findings) compareWidths(all []*trial) verdict {
	// A run that waits for input is alive, unless another did the same with the input and then halted.
	trials := only(all, func(t *trial) bool {
		outdone := t.state == waiting && slices.ContainsFunc(all, func(u *trial) bool { return u.state == halted && !differ(t, u) })
		return t.state != offTape && !outdone
	})
	done := only(trials, (*trial).finished)
	const wrapping = "it relies on cells that wrap, so the narrowest are likeliest"
	switch wraps := all[len(all)-1].wraps() && len(all) > 1; {
	case len(trials) == 0:
		return unsure(nil, "every run left the longest tape")
	case len(all) == 1 && len(done) == 1:
		return verdict{trial: all[0], unsure: all[0].state == waiting}
	case len(done) == len(all) && agree(all):
		return likely(f.preferred(done), "every width gives the same output")
	case wraps && (trials[0].finished() || len(done) == 0):
		return verdict{trial: trials[0], unsure: !trials[0].finished(), wraps: true, reasons: []string{wrapping}}
	case !agree(trials):
		return f.chooseAmongDifferent(trials)
	case len(done) == 0:
		most := len(slices.MaxFunc(trials, func(a, b *trial) int { return len(a.output) - len(b.output) }).output)
		if most == 0 {
			return unsure(f.preferred(trials), "no run has halted or written anything")
		}
		// A run that is far behind the others may be stuck.
		ahead := only(trials, func(t *trial) bool { return 2*len(t.output) >= most })
		return unsure(f.preferred(ahead), "no run halted; %s bits have given the same output so far", widths(ahead))
	case len(done) == 1 && done[0] != trials[len(trials)-1]:
		// A lone result may be an overflow's, while the wide cells are still at the real work.
		return unsure(done[0], "it ended only with %d bits, but wider cells may yet give another output", done[0].bits)
	}
	return likely(f.preferred(done), "it ended with %s bits", widths(done))
}

// chooseAmongDifferent looks for the width from which more bits change nothing.
// Below that, something overflowed.
func (f *Findings) chooseAmongDifferent(trials []*trial) verdict {
	from := 1
	for !agree(trials[from:]) {
		from++
	}
	narrow := trials[:from]
	// A trial that has not reached the difference says nothing about it.
	wide := only(trials[from:], func(t *trial) bool {
		return !slices.ContainsFunc(narrow, func(n *trial) bool { return n.finished() && !differ(n, t) }) && differ(narrow[from-1], t)
	})
	const reason = "%s bits agree%s, and narrower cells give another output"
	switch done := only(wide, (*trial).finished); {
	case len(wide) < 2:
		return unsure(f.preferred(trials), "the output depends on the width, and nothing shows which is meant")
	case slices.ContainsFunc(wide, hasHalted), len(done) > 0 && !slices.ContainsFunc(narrow, hasHalted):
		return likely(f.preferred(done), reason, widths(wide), soFar(wide))
	}
	return unsure(f.preferred(wide), reason, widths(wide), soFar(wide))
}

// chooseRule judges all the trials of a reading.
func (f *Findings) chooseRule(r *reading) verdict {
	byRule := map[machine.EOF]verdict{}
	var picks []*trial
	for _, rule := range f.rules() {
		column := only(r.trials, func(t *trial) bool { return !t.ruled || t.eof == rule })
		slices.SortFunc(column, func(a, b *trial) int { return a.bits - b.bits })
		v := f.chooseWidth(column)
		if byRule[rule] = v; v.trial != nil {
			picks = append(picks, v.trial)
		}
	}
	if f.KeepEOF || len(picks) == 0 || !slices.ContainsFunc(r.trials, func(t *trial) bool { return t.ruled }) {
		return byRule[f.Spec.EOF]
	}
	// Each pick stands for its column, though one that never met the end of input may be in several.
	rulesOf := func(trials []*trial) []machine.EOF {
		return slices.DeleteFunc(f.rules(), func(rule machine.EOF) bool { return !slices.Contains(trials, byRule[rule].trial) })
	}
	choose := func(trials []*trial, format string) verdict {
		rules := rulesOf(trials)
		rule := rulesOf([]*trial{f.preferred(trials)})[0]
		v := byRule[rule]
		if len(v.reasons) > 0 {
			v.reasons[0] = fmt.Sprintf("with --eof %v, %s", rule, v.reasons[0])
		}
		v.reasons = slices.Insert(v.reasons, 0, fmt.Sprintf(format, list(rules, "or")))
		return v
	}

	done := only(picks, hasHalted)
	switch {
	case len(done) == 0 && !agree(picks):
		done = picks
	case len(done) == 0 && len(picks) == len(f.rules()):
		return byRule[f.Spec.EOF]
	case len(done) == 0:
		return choose(picks, "every run failed but those with --eof %s")
	case agree(done) && len(done) == len(f.rules()):
		return choose(done, "it makes no difference whether --eof is %s")
	case agree(done):
		return choose(done, "it halted only with --eof %s")
	default:
		// A program that recognises the end of input stops reading. One that halted short of the
		// end shows nothing.
		least := slices.MinFunc(done, func(a, b *trial) int { return a.readsPastEnd - b.readsPastEnd }).readsPastEnd
		if prompt := only(done, func(t *trial) bool { return t.readsPastEnd <= 2*least }); least > 0 && agree(prompt) {
			return choose(prompt, "it stopped reading at the end of input only with --eof %s")
		}
		// A comma in a comment reads into a new cell, and minus one then shifts some bytes of the output.
		same := only(done, func(t *trial) bool { return t.eof != machine.EOFMinusOne && t.starved() })
		if len(same) == 2 && agree(same) && len(done[len(done)-1].output) == len(same[0].output) {
			return choose(same, "its read may be a comma in a comment, which does no harm with --eof %s")
		}
	}
	return unsure(f.preferred(done), "the output depends on --eof, and nothing shows which rule is meant")
}

// choose gives the verdict, which is unsure while a rival of the likeliest still runs.
func (f *Findings) choose() verdict {
	v := f.chooseReading()
	v.unsure = v.unsure || slices.ContainsFunc(f.live(), v.rivalledBy)
	return v
}

// rivalledBy reports whether an unfinished run is one choice away from the likeliest, and has not been ruled out.
func (v verdict) rivalledBy(u *trial) bool {
	t := v.trial
	switch sameRule := !t.ruled || !u.ruled || t.eof == u.eof; {
	case u.reading != t.reading: // The end marker wins only where the plain reading comes to nothing.
		return len(t.source.Input) > 0 && u.bits == t.bits && sameRule
	case u.bits == t.bits:
		return true
	case u.bits < t.bits:
		return sameRule && !differ(t, u)
	default:
		return sameRule && !v.wraps
	}
}

// chooseReading judges both readings. Most often a ! is only in a comment.
func (f *Findings) chooseReading() verdict {
	if f.Marked == nil {
		return f.chooseRule(f.plain)
	}
	marked := f.chooseRule(f.marked)
	because := func(reason string) verdict {
		marked.reasons = append(marked.reasons, reason)
		return marked
	}
	if f.Plain == nil {
		return because("the source is valid only if ! ends it")
	}
	plain := f.chooseRule(f.plain)
	fruitful := func(v verdict) bool { return v.trial != nil && v.trial.state == halted && len(v.trial.output) > 0 }
	switch {
	case !fruitful(marked) || marked.trial.consumed == 0:
	case !fruitful(plain):
		return because("it halted with output only if what follows ! is its input")
	case len(f.outside) == 0 && plain.trial.readsPastEnd > 0 && differ(plain.trial, marked.trial) &&
		marked.trial.consumed >= len(bytes.TrimSpace(f.translate(f.Marked.Input))):
		return because("it was given no input, and reads all that follows !")
	}
	return plain
}

func soFar(trials []*trial) string {
	if slices.ContainsFunc(trials, (*trial).unfinished) {
		return " as far as they got"
	}
	return ""
}

func widths(trials []*trial) string {
	var bits []int
	for _, t := range trials {
		bits = append(bits, t.bits)
	}
	return list(bits, "and")
}

// list spells things as "a, b and c".
func list[T cmp.Ordered](things []T, conjunction string) string {
	var text strings.Builder
	for i, thing := range things {
		if i > 0 && i == len(things)-1 && conjunction != "" {
			text.WriteString(" " + conjunction + " ")
		} else if i > 0 {
			text.WriteString(", ")
		}
		fmt.Fprint(&text, thing)
	}
	return text.String()
}
