package profile

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"bfcpu/internal/files/safetext"
	"bfcpu/sim/internal/accounting"
)

// Report chooses what WriteText shows.
type Report struct {
	Top     int  // The rows to show; the rest share one. Zero shows all.
	ByTotal bool // Sort loops by their cycles with those of the loops inside.
	Words   bool // A row for each instruction, in place of each loop.
}

// row is a line of the table. Its name is made only if it is shown.
type row struct {
	self  cycles
	total uint64
	index int // The index of the loop or instruction.
}

// WriteText prints a summary, a table of cycles, and then the measures and the branches. In each row of
// the first table the run cycles add up to the self column, and each column but total adds up to the last row.
func (p *Profile) WriteText(w io.Writer, r Report) error {
	out, all := bufio.NewWriter(w), p.total()
	p.summarise(out, all)

	rows, name, noun := p.loopRows()
	if r.Words {
		rows, name, noun = p.wordRows()
	}
	rows = slices.DeleteFunc(rows, func(r row) bool { return r.total == 0 && r.self.sum() == 0 })
	slices.SortStableFunc(rows, func(a, b row) int {
		if r.ByTotal {
			return cmp.Compare(b.total, a.total)
		}
		return cmp.Compare(b.self.run(), a.self.run())
	})

	header := []string{"self", "%", "total", "%"}
	for _, c := range accounting.ColumnNames {
		header = append(header, c.Name)
	}
	table := [][]string{append(header, noun)}
	add := func(self cycles, total uint64, label string) {
		line := []string{count(self.run()), accounting.Percent(self.run(), all.run()), count(total), accounting.Percent(total, all.run())}
		if total == 0 {
			line[2], line[3] = "", ""
		}
		for _, n := range self {
			line = append(line, count(n))
		}
		table = append(table, append(line, label))
	}
	shown := shownOf(len(rows), r.Top)
	for _, r := range rows[:shown] {
		add(r.self, r.total, name(r.index))
	}
	if rest := rows[shown:]; len(rest) > 0 {
		var self cycles
		for _, r := range rest {
			self.add(r.self)
		}
		add(self, 0, fmt.Sprintf("(%d more)", len(rest)))
	}
	add(all, 0, "(the whole run)")
	if r.Words { // Instructions do not nest.
		for i := range table {
			table[i] = slices.Delete(table[i], 2, 4)
		}
	}
	writeTable(out, table)
	p.measure(out, all, r.Top)
	return out.Flush()
}

func (p *Profile) summarise(out *bufio.Writer, all cycles) {
	fmt.Fprintf(out, "%s: %d cycles, of which %d are run cycles\n\n", safetext.Line(p.program.Source.Name), all.sum(), all.run())
	for i, c := range accounting.ColumnNames {
		fmt.Fprintf(out, "  %-8s  %*d  %6s  %s\n", c.Name, len(count(all.sum())), all[i], accounting.Share(i, all[i], all.run()), c.Meaning)
	}
	fmt.Fprintln(out)
}

// measure prints the textbook's measures, and a row for each of the top branches.
func (p *Profile) measure(out *bufio.Writer, all cycles, top int) {
	fmt.Fprintln(out)
	for _, f := range p.totals.Figures(all.run()) {
		fmt.Fprintf(out, "  %-12s  %*s  %s\n", f.Name, max(len(count(p.totals.Instructions)), len("100.0%")), f.Value, f.Meaning)
	}
	if len(p.branches) == 0 {
		return
	}
	table := [][]string{{"runs", "mispredicts", "accuracy", "branch"}}
	add := func(b accounting.Branch, label string) {
		table = append(table, []string{count(b.Runs), count(b.Mispredicts), accounting.Accuracy(b.Runs, b.Mispredicts), label})
	}
	shown := shownOf(len(p.branches), top)
	for _, b := range p.branches[:shown] {
		add(b, p.wordName(b.PC, p.bracket(b.PC)))
	}
	if rest := p.branches[shown:]; len(rest) > 0 {
		var sum accounting.Branch
		for _, b := range rest {
			sum.Runs, sum.Mispredicts = sum.Runs+b.Runs, sum.Mispredicts+b.Mispredicts
		}
		add(sum, fmt.Sprintf("(%d more)", len(rest)))
	}
	fmt.Fprintln(out)
	writeTable(out, table)
}

// shownOf is how many of a table's rows get a line of their own.
func shownOf(rows, top int) int {
	if top > 0 && top+1 < rows { // One row would be as short as its summary.
		return top
	}
	return rows
}

func (p *Profile) loopRows() (rows []row, name func(int) string, noun string) {
	loops := p.nest().loops
	for i, l := range loops {
		rows = append(rows, row{l.self, l.total, i})
	}
	return rows, func(i int) string {
		if i == outermost {
			return "(outside all loops)"
		}
		return fmt.Sprintf("%-7v %s", p.program.Source.Position(loops[i].open), p.excerpt(&loops[i]))
	}, "loop"
}

func (p *Profile) wordRows() (rows []row, name func(int) string, noun string) {
	rows = append(rows, row{p.boot, p.boot.run(), -1})
	for pc, c := range p.words {
		rows = append(rows, row{c, c.run(), pc})
	}
	return rows, func(pc int) string {
		if pc < 0 {
			return "(before the first instruction)"
		}
		return p.wordName(pc, int(p.program.Spans[pc].At))
	}, "word"
}

// wordName is an instruction, with the place of one of its commands.
func (p *Profile) wordName(pc, command int) string {
	digits := len(strconv.Itoa(len(p.words) - 1))
	return fmt.Sprintf("%*d  %-15s %-7v %s", digits, pc, p.program.Disassemble(pc), p.program.Source.Position(command), p.program.Text(pc))
}

func count(n uint64) string { return strconv.FormatUint(n, 10) }

// writeTable aligns all columns but the last to the right.
func writeTable(out *bufio.Writer, table [][]string) {
	last := len(table[0]) - 1
	widths := make([]int, last)
	for _, line := range table {
		for i := range widths {
			widths[i] = max(widths[i], len(line[i]))
		}
	}
	for _, line := range table {
		for i, width := range widths {
			fmt.Fprintf(out, "%*s  ", width, line[i])
		}
		fmt.Fprintln(out, strings.TrimRight(line[last], " "))
	}
}
