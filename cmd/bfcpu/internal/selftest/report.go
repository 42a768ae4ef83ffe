package selftest

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"bfcpu/internal/files/safetext"
	"bfcpu/internal/protocol"
)

// Report is what a board did.
type Report struct {
	id         protocol.Identity
	takesWords bool
	banks      int
	trials     []*trial
}

// verdict is the result of a topic, or of all. The worse of two is the greater.
type verdict int

const (
	passed verdict = iota
	incomplete
	failed
)

func (v verdict) String() string { return [...]string{"pass", "incomplete", "FAIL"}[v] }

func (e ending) String() string {
	if e.status == protocol.Fault {
		return fmt.Sprintf("a fault at cell %d", e.cell)
	}
	return map[protocol.Status]string{protocol.Halted: "a halt", protocol.LimitReached: "no end", protocol.Stopped: "a stop"}[e.status]
}

// behaviourDiffers describes the first difference in the bytes or the ending, if there is one.
func (t *trial) behaviourDiffers() string {
	got, want := t.got.output, t.want.output
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			return fmt.Sprintf("byte %d is 0x%02x; the simulator's is 0x%02x", i+1, got[i], want[i])
		}
	}
	switch {
	case len(got) > len(want):
		return fmt.Sprintf("byte %d is 0x%02x; the simulator sends only %d", len(want)+1, got[len(want)], len(want))
	case t.got.status != t.want.status || t.got.cell != t.want.cell:
		return fmt.Sprintf("%v; the simulator has %v", t.got, t.want)
	case !bytes.Equal(got, want):
		return fmt.Sprintf("only %d of the simulator's %d bytes", len(got), len(want))
	}
	return ""
}

// judge gives a trial's verdict, and the reason for any but a pass.
func (r *Report) judge(t *trial) (verdict, string) {
	switch {
	case t.skipped != "":
		return incomplete, "not run: " + safetext.Line(t.skipped)
	case t.err != nil:
		return failed, safetext.Line(t.err.Error())
	case t.behaviourDiffers() != "":
		return failed, t.behaviourDiffers()
	case r.takesWords && t.got.runCycles != t.want.runCycles:
		return failed, fmt.Sprintf("%d run cycles; the simulator takes %d", t.got.runCycles, t.want.runCycles)
	}
	return passed, ""
}

// finding is a line of the summary.
type finding struct {
	verdict
	title, what string
}

func (r *Report) findings() (list []finding) {
	for _, s := range topics {
		if !slices.ContainsFunc(r.trials, func(t *trial) bool { return t.topic == s.topic }) {
			continue // This core has no such part.
		}
		f := finding{title: string(s.topic)}
		var agreed []*trial
		for _, t := range r.trials {
			if v, _ := r.judge(t); t.topic == s.topic {
				if f.verdict = max(f.verdict, v); v == passed {
					agreed = append(agreed, t)
				}
			}
		}
		var whole bool
		if f.what, whole = s.cover(r, agreed); f.verdict == failed {
			f.what = "see above"
		} else if !whole {
			f.verdict = incomplete
		}
		list = append(list, f)
	}
	return append(list, r.cycleFinding())
}

func (r *Report) cycleFinding() finding {
	f := finding{title: "Run cycles"}
	if !r.takesWords {
		return finding{incomplete, f.title, "not compared: " + sentAsText}
	}
	equal := 0
	for _, t := range r.trials {
		switch {
		case !t.ran():
			f.verdict = max(f.verdict, incomplete)
		case t.got.runCycles != t.want.runCycles:
			f.verdict = failed
		default:
			equal++
		}
	}
	f.what = fmt.Sprintf("equal in %d of %d programs", equal, len(r.trials))
	if r.banks > 0 {
		f.what += fmt.Sprintf(", for a tape in single-port banks: %d", r.banks)
	}
	return f
}

func (r *Report) verdict() verdict {
	return slices.MaxFunc(r.findings(), func(a, b finding) int { return cmp.Compare(a.verdict, b.verdict) }).verdict
}

// Failed reports whether the board differed from the simulator, or the line failed.
func (r *Report) Failed() bool { return r.verdict() == failed }

// Incomplete reports that what ran agreed, but that not all could be checked.
func (r *Report) Incomplete() bool { return r.verdict() == incomplete }

var conclusions = map[verdict]string{
	passed:     "pass: the board agrees with the simulator.",
	incomplete: "incomplete: the board agrees with the simulator in what ran, but not all could be checked.",
	failed:     "FAIL: the board does not agree with the simulator.",
}

// Write prints the report as plain text.
func (r *Report) Write(w io.Writer) error {
	_, identity, _ := strings.Cut(r.id.Form(), " protocol=")
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "Board: protocol=%s\n\n", safetext.Line(identity))
	fmt.Fprintln(table, "TOPIC\tPROGRAM\tIN\tOUT\tRUN CYCLES\tRESULT")
	for _, t := range r.trials {
		counts, result := "-\t-\t-", "same"
		if t.ran() {
			counts = fmt.Sprintf("%d\t%d\t%d", len(t.input), len(t.got.output), t.got.runCycles)
		}
		if v, why := r.judge(t); v == failed {
			result = "FAIL: " + why
		} else if v == incomplete {
			result = why
		} else if !r.takesWords {
			result = "same bytes and ending"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", t.topic, t.name, counts, result)
	}
	fmt.Fprintln(table)
	for _, f := range r.findings() {
		fmt.Fprintf(table, "%s\t%v\t%s\n", f.title, f.verdict, f.what)
	}
	fmt.Fprintf(table, "\n%s\n", conclusions[r.verdict()])
	return table.Flush()
}
