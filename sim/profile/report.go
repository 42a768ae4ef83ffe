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

// WriteText prints a summary and a table. In each row the run cycles add up to
// the self column, and each column but total adds up to the last row.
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
	for _, c := range columnNames {
		header = append(header, c.name)
	}
	table := [][]string{append(header, noun)}
	add := func(self cycles, total uint64, label string) {
		line := []string{count(self.run()), percent(self.run(), all.run()), count(total), percent(total, all.run())}
		if total == 0 {
			line[2], line[3] = "", ""
		}
		for _, n := range self {
			line = append(line, count(n))
		}
		table = append(table, append(line, label))
	}
	shown := len(rows)
	if r.Top > 0 && r.Top+1 < shown { // One row would be as short as its summary.
		shown = r.Top
	}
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
	return out.Flush()
}

func (p *Profile) summarise(out *bufio.Writer, all cycles) {
	fmt.Fprintf(out, "%s: %d cycles, of which %d are run cycles\n\n", safetext.Line(p.program.Source.Name), all.sum(), all.run())
	for i, c := range columnNames {
		share := percent(all[i], all.run()) + "%"
		if i >= uart {
			share = "-"
		}
		fmt.Fprintf(out, "  %-8s  %*d  %6s  %s\n", c.name, len(count(all.sum())), all[i], share, c.meaning)
	}
	fmt.Fprintln(out)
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
	digits := len(strconv.Itoa(len(p.words) - 1))
	return rows, func(pc int) string {
		if pc < 0 {
			return "(before the first instruction)"
		}
		at := p.program.Source.Position(int(p.program.Spans[pc].At))
		return fmt.Sprintf("%*d  %-15s %-7v %s", digits, pc, p.program.Disassemble(pc), at, p.program.Text(pc))
	}, "word"
}

func count(n uint64) string { return strconv.FormatUint(n, 10) }

func percent(part, whole uint64) string {
	return strconv.FormatFloat(100*float64(part)/float64(max(whole, 1)), 'f', 1, 64)
}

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
