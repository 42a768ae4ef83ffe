package probe

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"bfcpu/internal/view/advice"
	"bfcpu/machine"
)

// ruleFlags are those that give a trial's width and rule.
func (f *Findings) ruleFlags(t *trial) (flags []string) {
	if t.bits != f.Spec.CellBits {
		flags = append(flags, fmt.Sprint("--cell-bits ", t.bits))
	}
	if t.eof != f.Spec.EOF {
		flags = append(flags, fmt.Sprint("--eof ", t.eof))
	}
	return flags
}

// room gives the flags, if any, for a tape that holds all the cells which a trial touched, and whether the board has room for it.
func (f *Findings) room(t *trial) (flags []string, fits bool) {
	left, right := t.extent()
	usual, longest := f.Tape(t.bits)
	if fits = right-left < longest; !fits {
		longest = machine.MaxTapeCells
	}
	start, length := f.Spec.StartCell, usual
	if start < -left {
		start = advice.Roomier(-left, longest)
	}
	if start = min(start, longest-1-right); length <= start+right {
		length = advice.Roomier(start+right+1, longest)
		flags = append(flags, fmt.Sprint("--tape ", length))
	}
	// A dialect may place the start by the length of the tape.
	if start != f.Spec.StartCell || start != 0 && length != f.Spec.TapeCells {
		flags = append(flags, fmt.Sprint("--start ", start))
	}
	return flags, fits
}

// flags are all that it takes to repeat a trial.
func (f *Findings) flags(t *trial) []string {
	room, _ := f.room(t)
	flags := append(f.ruleFlags(t), room...)
	if t.reading == f.marked {
		flags = append(flags, "--end-marker '!'")
	}
	return flags
}

// MarkerWorks reports whether some run read what follows the !, and wrote something.
func (f *Findings) MarkerWorks() bool {
	return slices.ContainsFunc(f.marked.trials, func(t *trial) bool { return t.consumed > 0 && len(t.output) > 0 })
}

// Report writes the trials, grouped by result, and then the verdict.
func (f *Findings) Report(w io.Writer) error {
	var out bytes.Buffer
	v := f.choose()
	f.writeTable(&out, f.plain, "", v.trial)
	if f.MarkerWorks() {
		f.writeTable(&out, f.marked, "With --end-marker '!':\n", v.trial)
	}
	f.writeVerdict(&out, v)
	_, err := out.WriteTo(w)
	return err
}

func (f *Findings) writeVerdict(w io.Writer, v verdict) {
	t, reasons, flags := v.trial, v.reasons, ""
	if t != nil {
		flags = strings.Join(f.flags(t), " ")
		room, fits := f.room(t)
		if room != nil {
			reasons = append(reasons, fmt.Sprintf("with %d bits it touched cells %s, counting from its start", t.bits, span(t)))
		}
		if !fits {
			reasons = append(reasons, "the board has no room for so many; with that --tape, 'bfcpu run' names any boards that have")
		}
	}
	silent := t != nil && t.finished() && len(t.output) == 0
	switch {
	case !v.unsure && (!silent || t.state == halted && !t.starved()):
		fmt.Fprintln(w, "Likeliest:", cmp.Or(flags, "no more flags"))
	default:
		fmt.Fprintln(w, "Cannot tell.")
		if flags != "" && t.state == halted {
			reasons = append(reasons, "it halts with "+flags)
		} else if flags != "" && (t.state == running || t.state == waiting) {
			reasons = append(reasons, "to get as far as it did takes "+flags)
		}
	}
	if t != nil && t.state == waiting {
		reasons = append(reasons, "it keeps reading at the end of input: it is interactive, or wants a newline or another --eof")
	}
	if silent {
		reasons = append(reasons, "it wrote nothing, so there was little to compare")
	}
	trials := f.plain.trials
	if f.Plain == nil || t != nil && t.reading == f.marked {
		trials = f.marked.trials
	}
	if slices.ContainsFunc(trials, (*trial).starved) {
		reasons = append(reasons, "it asked for input and was given none; typical input would tell more")
	}
	if late := only(trials, func(t *trial) bool { return t.state == running }); len(late) > 0 {
		remark := " had not ended; --seconds allows longer"
		if !v.unsure {
			remark = " had not ended, but the reasons above rule out such a machine"
		}
		reasons = append(reasons, advice.Count(len(late), "run")+remark)
	}
	for _, reason := range reasons {
		fmt.Fprintf(w, "  %s%s.\n", strings.ToUpper(reason[:1]), reason[1:])
	}
}

func span(trials ...*trial) string {
	var low, high int
	for _, t := range trials {
		left, right := t.extent()
		low, high = min(low, left), max(high, right)
	}
	return fmt.Sprintf("%d to %d", low, high)
}

// groups gathers the trials that stand alike, with outputs that do not differ.
func groups(trials []*trial) (all [][]*trial) {
	trials = slices.Clone(trials)
	slices.SortFunc(trials, func(a, b *trial) int { return cmp.Or(a.bits-b.bits, cmp.Compare(a.eof, b.eof)) })
	for _, t := range trials {
		i := slices.IndexFunc(all, func(group []*trial) bool {
			return group[0].state == t.state && !slices.ContainsFunc(group, func(u *trial) bool { return differ(t, u) })
		})
		if i < 0 {
			i, all = len(all), append(all, nil)
		}
		all[i] = append(all[i], t)
	}
	return all
}

func (f *Findings) writeTable(w io.Writer, r *reading, title string, chosen *trial) {
	if len(r.trials) == 0 {
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprint(w, title)
	fmt.Fprintln(table, "cell bits\teof\tcells\tending\toutput")
	for _, group := range groups(r.trials) {
		shortest := slices.MinFunc(group, func(a, b *trial) int { return len(a.output) - len(b.output) })
		others := r.trials
		if chosen != nil && !slices.Contains(group, chosen) {
			others = []*trial{chosen}
		}
		result := fmt.Sprintf("%s\t%s\t%s", span(group...), endings[shortest.state], excerpt(shortest, others))
		for _, row := range f.machines(group) {
			fmt.Fprintf(table, "%s\t%s\n", row, result)
			result = "\t\tthe same"
		}
	}
	_ = table.Flush() // It writes to memory.
	fmt.Fprintln(w)
}

var endings = map[state]string{
	running: "still running",
	halted:  "halts",
	offTape: "runs off any tape",
	waiting: "keeps reading",
	flooded: "keeps writing",
	crowded: "out of memory",
}

// machines names a group's widths and rules, in as few rows as it can.
func (f *Findings) machines(group []*trial) (rows []string) {
	var order []string
	bitsOf := map[string][]int{}
	for _, bits := range []int{8, 16, 32, 64} {
		var rules []machine.EOF
		for _, rule := range f.rules() {
			if slices.ContainsFunc(group, func(t *trial) bool { return t.bits == bits && (!t.ruled || t.eof == rule) }) {
				rules = append(rules, rule)
			}
		}
		name := list(rules, "")
		if len(rules) == len(machine.Names[machine.EOF]()) {
			name = "any"
		}
		if name != "" && bitsOf[name] == nil {
			order = append(order, name)
		}
		bitsOf[name] = append(bitsOf[name], bits)
	}
	for _, name := range order {
		rows = append(rows, list(bitsOf[name], "")+"\t"+name)
	}
	return rows
}

// excerpt shows a little of an output, from just before it first differs from the others'.
func excerpt(t *trial, others []*trial) string {
	const shown, lead = 28, 8
	if len(t.output) == 0 {
		return "none"
	}
	first := -1
	for _, u := range others {
		if differ(t, u) {
			same := 0
			for same < min(len(t.output), len(u.output)) && t.output[same] == u.output[same] {
				same++
			}
			if first < 0 || same < first {
				first = same
			}
		}
	}
	from, before, after := 0, "", ""
	if first > shown-lead {
		from, before = first-lead, "..."
	}
	to := min(len(t.output), from+shown)
	for len(strconv.Quote(string(t.output[from:to]))) > 2*shown {
		to--
	}
	if to < len(t.output) {
		after = "..."
	}
	return fmt.Sprintf("%s: %s%q%s", advice.Count(len(t.output), "byte"), before, t.output[from:to], after)
}
