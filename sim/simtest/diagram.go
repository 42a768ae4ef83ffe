package simtest

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// diagram is a timing diagram as text, cut into cycles.
type diagram struct {
	rows    []row
	cycles  int
	compact bool
}

// row is one net. Its cells are "0", "1", a value as it was written, or anything.
type row struct {
	path  string
	words []word
	cells []string
}

// word is a run of characters, and the column at which it starts.
type word struct {
	text   string
	column int
}

const (
	anything = "."
	// defaultPitch is the characters a cycle in a diagram that has no values to go by.
	defaultPitch = 3
)

var wordPattern = regexp.MustCompile(`\S+`)

// isLine reports whether the row is drawn as a line, and not as values.
func (r *row) isLine() bool {
	return len(r.words) == 1 && strings.Trim(r.words[0].text, "_-.") == ""
}

func (r *row) end() int {
	last := r.words[len(r.words)-1]
	return last.column + len(last.text)
}

func parseDiagram(text string, compact bool) (*diagram, error) {
	d := &diagram{compact: compact}
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(strings.TrimLeft(line, " \t"), "#")
		var words []word
		for _, at := range wordPattern.FindAllStringIndex(line, -1) {
			words = append(words, word{line[at[0]:at[1]], at[0]})
		}
		switch len(words) {
		case 0:
		case 1:
			return nil, fmt.Errorf("row %s is empty", words[0].text)
		default:
			d.rows = append(d.rows, row{path: words[0].text, words: words[1:]})
		}
	}
	if len(d.rows) == 0 {
		return nil, errors.New("it has no rows")
	}
	columns := d.columns()
	d.cycles = len(columns)
	for i := range d.rows {
		if err := d.cut(&d.rows[i], columns); err != nil {
			return nil, fmt.Errorf("row %s %w", d.rows[i].path, err)
		}
	}
	return d, nil
}

// columns returns the column at which each cycle starts.
func (d *diagram) columns() (columns []int) {
	values := slices.IndexFunc(d.rows, func(r row) bool { return !r.isLine() })
	if values >= 0 && !d.compact {
		for _, w := range d.rows[values].words {
			columns = append(columns, w.column)
		}
		return columns
	}
	pitch := defaultPitch
	if d.compact {
		pitch = 1
	}
	ruler := d.rows[max(slices.IndexFunc(d.rows, func(r row) bool { return r.isLine() }), 0)]
	for column := ruler.words[0].column; column < ruler.end(); column += pitch {
		columns = append(columns, column)
	}
	return columns
}

func (d *diagram) cut(r *row, columns []int) error {
	switch {
	case r.isLine():
		return d.cutLine(r, columns)
	case d.compact:
		return r.cutHeld(columns)
	case len(r.words) != len(columns):
		return fmt.Errorf("has %d values for %d cycles", len(r.words), len(columns))
	}
	for _, w := range r.words {
		r.cells = append(r.cells, cell(w.text))
	}
	return nil
}

func cell(text string) string {
	if strings.Trim(text, anything) == "" {
		return anything
	}
	return text
}

var levels = map[byte]string{'_': "0", '-': "1", '.': anything}

func (d *diagram) cutLine(r *row, columns []int) error {
	line, last := r.words[0], len(columns)-1
	// The last cycle has no next one to mark its end, so it may be as wide as any other.
	widest := defaultPitch
	for i := range last {
		widest = max(widest, columns[i+1]-columns[i])
	}
	for _, other := range d.rows {
		if !other.isLine() {
			widest = max(widest, len(other.words[len(other.words)-1].text)+1)
		}
	}
	if d.compact {
		widest = 1
	}
	if line.column != columns[0] || r.end() <= columns[last] || r.end() > columns[last]+widest {
		return fmt.Errorf("does not line up with the diagram's %d cycles", len(columns))
	}
	for cycle, from := range columns {
		stretch := line.text[from-line.column:]
		if cycle < last {
			stretch = stretch[:columns[cycle+1]-from]
		}
		if strings.Trim(stretch, stretch[:1]) != "" {
			return fmt.Errorf("changes in the middle of cycle %d; Compact takes one character a cycle", cycle)
		}
		r.cells = append(r.cells, levels[stretch[0]])
	}
	return nil
}

// cutHeld gives each value the cycles from its first character up to the next value.
func (r *row) cutHeld(columns []int) error {
	if r.words[0].column < columns[0] || r.words[len(r.words)-1].column > columns[len(columns)-1] {
		return fmt.Errorf("has a value outside the diagram's %d cycles", len(columns))
	}
	held, words := anything, r.words
	for _, column := range columns {
		if len(words) > 0 && words[0].column == column {
			held, words = cell(words[0].text), words[1:]
		}
		r.cells = append(r.cells, held)
	}
	return nil
}

// draw writes rows of cells in the diagram's form, with a mark under one cycle.
func (d *diagram) draw(rows []row, mark int) string {
	pitch, margin := defaultPitch, 0
	for _, r := range rows {
		margin = max(margin, len(r.path)+2)
		for _, c := range r.cells {
			pitch = max(pitch, len(c)+1)
		}
	}
	if d.compact {
		pitch = 1
	}
	var out strings.Builder
	for _, r := range rows {
		fmt.Fprintln(&out, strings.TrimRight(fmt.Sprintf("  %-*s%s", margin, r.path, d.drawCells(r, pitch)), " "))
	}
	fmt.Fprintf(&out, "  %*s^\n", margin+mark*pitch, "")
	return out.String()
}

var strokes = map[string]string{"0": "_", "1": "-", anything: "."}

func (d *diagram) drawCells(r row, pitch int) string {
	var out strings.Builder
	for i, c := range r.cells {
		switch {
		case r.isLine():
			out.WriteString(strings.Repeat(strokes[c], pitch))
		case d.compact && i > 0 && c == r.cells[i-1]:
		default:
			if c == anything {
				c = ".."
			}
			// A value that finds its place taken by a long one follows it.
			fmt.Fprintf(&out, "%*s%s", max(i*pitch-out.Len(), min(i, 1)), "", c)
		}
	}
	return out.String()
}
