package compare

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bfcpu/internal/safetext"
	"bfcpu/sim/internal/vcd"
)

// How much of a difference the text shows.
const (
	cyclesBefore, cyclesAfter = 4, 3
	maxWaves, maxNames        = 8, 24
	maxValue                  = 20 // Characters.
)

// Text draws the signals that differ, for a few cycles on each side. Labels name the two runs.
func (r *Result) Text(labels [2]string) string {
	d := r.Difference
	chosen, others := r.distinct(d.Pairs, maxWaves)
	var drawn []Pair
	rows := [][]string{{"cycle", ""}}
	for _, i := range chosen {
		drawn = append(drawn, r.Pairs[i])
		rows = append(rows, []string{safetext.Line(r.Pairs[i].Name), labels[0]}, []string{"", labels[1]})
	}
	marks := []string{"", ""}
	for m := range d.moments() {
		if m.number+cyclesBefore < d.Cycle || m.number > d.Cycle+cyclesAfter {
			continue
		}
		cells := []string{strconv.FormatUint(m.number, 10)}
		for _, p := range drawn {
			cells = append(cells, spell(m.value(p, 0)), spell(m.value(p, 1)))
		}
		width := len(slices.MaxFunc(cells, func(a, b string) int { return len(a) - len(b) })) + 1
		width = max(width, 3)
		for i, cell := range cells {
			if i > 0 && drawn[(i-1)/2].Width == 1 && (cell == "0" || cell == "1") {
				cell = strings.Repeat(string("_-"[cell[0]-'0']), width)
			}
			rows[i] = append(rows[i], fmt.Sprintf("%-*s", width, cell))
		}
		if m.number < d.Cycle {
			marks = append(marks, strings.Repeat(" ", width))
		} else if m.number == d.Cycle {
			marks = append(marks, strings.Repeat("^", width-1))
		}
	}
	return table(append(rows, marks)) + listOthers(others)
}

// distinct picks the pairs to draw. Further names for the same two signals would only repeat them.
func (r *Result) distinct(pairs []int, most int) (drawn []int, others []string) {
	for _, i := range pairs {
		p := r.Pairs[i]
		if len(drawn) == most || slices.ContainsFunc(drawn, func(j int) bool { return r.Pairs[j].Signals == p.Signals }) {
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

// table lines up the first two cells of each row. The others are already padded.
func table(rows [][]string) string {
	var name, label int
	for _, row := range rows {
		name, label = max(name, len(row[0])), max(label, len(row[1]))
	}
	var b strings.Builder
	for _, row := range rows {
		line := fmt.Sprintf("  %-*s  %-*s  %s", name, row[0], label, row[1], strings.Join(row[2:], ""))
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
