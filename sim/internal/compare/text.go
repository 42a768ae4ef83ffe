package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"bfcpu/internal/files/safetext"
	"bfcpu/sim/internal/vcd"
)

// How much of a difference the text shows.
const (
	cyclesBefore, cyclesAfter = 4, 3
	maxWaves, maxNames        = 8, 24
	maxValue                  = 20 // Characters.
)

// Text draws the signals that differ, for a few cycles on each side, and then
// the instructions in each run's pipeline if those are known. Labels name the two runs.
func (r *Result) Text(labels [2]string) string {
	d := r.Difference
	chosen, others := r.distinct(d.Pairs, maxWaves)
	rows := [][]string{{"cycle", "", ""}}
	if r.Stamped {
		rows[0][0] = "time"
	}
	for _, i := range chosen {
		rows = append(rows, []string{safetext.Line(r.Pairs[i].Name), labels[0], ""}, []string{"", labels[1], ""})
	}
	before, after, marks := uint64(cyclesBefore), uint64(cyclesAfter), ""
	if slices.ContainsFunc(chosen, r.isWord) { // Their names are long.
		before, after = before/2, after-1
	}
	for m := range d.Excerpt.moments() {
		if m.number+before < d.Cycle || m.number > d.Cycle+after {
			continue
		}
		cells := []string{strconv.FormatUint(m.number, 10)}
		if r.Stamped {
			cells[0] = strings.ReplaceAll(m.time.String(), " ", "")
		}
		for _, i := range chosen {
			for run, part := range r.Pairs[i].Sides {
				v := m.value(run, part)
				cells = append(cells, cmp.Or(r.Legends[run].Name(part.Signal, r.Pairs[i].Name, v), spell(v)))
			}
		}
		width := len(slices.MaxFunc(cells, func(a, b string) int { return len(a) - len(b) })) + 1
		width = max(width, 3)
		for i, cell := range cells {
			if i > 0 && r.Pairs[chosen[(i-1)/2]].isBit() && (cell == "0" || cell == "1") {
				cell = strings.Repeat(string("_-"[cell[0]-'0']), width)
			}
			rows[i][2] += fmt.Sprintf("%-*s", width, cell)
		}
		if m.number < d.Cycle {
			marks += strings.Repeat(" ", width)
		} else if m.number == d.Cycle {
			marks += strings.Repeat("^", width-1)
		}
	}
	return Table(append(rows, []string{"", "", marks})) + listOthers(others) + r.stages(labels)
}

func (p Pair) isBit() bool { return p.Sides[0].Width() == 1 && p.Sides[1].Width() == 1 }

// distinct picks the pairs to draw. Further names for the same two signals would only repeat them.
func (r *Result) distinct(pairs []int, most int) (drawn []int, others []string) {
	for _, i := range pairs {
		p := r.Pairs[i]
		if len(drawn) == most || slices.ContainsFunc(drawn, func(j int) bool { return r.Pairs[j].Sides == p.Sides }) {
			others = append(others, safetext.Line(p.Name))
		} else {
			drawn = append(drawn, i)
		}
	}
	return drawn, others
}

func spell(v vcd.Value) string {
	text := strconv.QuoteToASCII(v.String())
	if text = text[1 : len(text)-1]; len(text) > maxValue {
		text = "..." + text[len(text)-maxValue+3:]
	}
	return text
}

// Table lines up cells in indented columns.
func Table(rows [][]string) string {
	var widths []int
	for _, row := range rows {
		widths = append(widths, make([]int, max(len(row)-len(widths), 0))...)
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var b strings.Builder
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			if widths[i] > 0 {
				line += fmt.Sprintf("  %-*s", widths[i], cell)
			}
		}
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return b.String()
}

func listOthers(names []string) string {
	if len(names) == 0 {
		return ""
	}
	if more := len(names) - maxNames; more > 0 {
		names = append(names[:maxNames], fmt.Sprintf("and %d more", more))
	}
	const columns = 100
	text, line := "", "Also different:"
	for i, name := range names {
		if i < len(names)-1 {
			name += ","
		}
		if len(line)+len(name) >= columns {
			text, line = text+line+"\n", " "
		}
		line += " " + name
	}
	return text + line + "\n"
}
