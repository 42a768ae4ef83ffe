package compare

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"bfcpu/internal/files/safefile"
	"bfcpu/internal/files/safetext"
	"bfcpu/sim/internal/gtkw"
	"bfcpu/sim/internal/legend"
)

// Save is a save file that will show a difference. GTKWave shows one dump at a
// time, so the cycles around the difference go into a new one, with a scope for each run.
type Save struct {
	view       gtkw.View
	file, dump *safefile.File
	tables     map[string][]byte // By file.
}

const (
	rowsInSight  = 24 // On a laptop's screen.
	wordsInSight = 7  // How many of the rows in sight show the instructions of each run.
	maxSavedRows = 40 // Pairs in a group. The rest are in the tree.
)

// DumpOf is the name of the dump that goes with a save file.
func DumpOf(save string) string { return strings.TrimSuffix(save, filepath.Ext(save)) + ".both.vcd" }

// NewSave checks that both files can be written, and changes neither.
func NewSave(path string) (s *Save, err error) {
	if filepath.Ext(path) != ".gtkw" {
		return nil, fmt.Errorf("GTKWave would not take %s for a save file; end its name in .gtkw", safetext.Line(path))
	}
	s = &Save{view: gtkw.View{Small: true}, tables: map[string][]byte{}}
	if s.view.Save, err = gtkw.Path(path); err != nil {
		return nil, err
	}
	s.view.Dump = DumpOf(s.view.Save)
	if s.file, err = safefile.Create(path); err != nil {
		return nil, err
	}
	s.dump, err = safefile.Create(DumpOf(path))
	return s, err
}

// Write saves a result that has a difference. Labels name the two runs.
func (s *Save) Write(r *Result, labels [2]string, comment string) error {
	defer s.file.Discard()
	defer s.dump.Discard()
	both := newBoth(r, labels)
	later, err := both.write(s.dump, comment)
	if err != nil {
		return err
	}
	s.arrange(both, later)
	for path, table := range s.tables {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := safefile.Write(path, table); err != nil {
			return err
		}
	}
	if err := s.dump.Commit(); err != nil {
		return err
	}
	if _, err := s.file.Write(s.view.Bytes()); err != nil {
		return err
	}
	return s.file.Commit()
}

// arrange leaves open as many rows as are in sight, and folds the rest.
func (s *Save) arrange(b *both, later []int) {
	const cyclesInSight = 10
	at := b.Difference.Cycle
	s.view.Marker, s.view.Span = at*Period, cyclesInSight*Period
	s.view.From = max(b.Difference.Excerpt.frames[0].number, at-min(at, cyclesInSight/2-1)) * Period

	fixed := gtkw.Group{Rows: []gtkw.Row{
		{Path: bothClock, Label: "clk", Width: 1},
		{Path: CyclePath, Label: "cycle", Width: 64},
		{Path: bothDiffers, Label: "differs", Width: 1, Colour: gtkw.Red},
	}}
	if b.Stamped {
		fixed.Rows = fixed.Rows[1:]
		fixed.Rows[0].Label = "time stamp"
	}
	var shown, aside [2][]legend.Row
	for run := range shown {
		shown[run], aside[run] = b.wordRows(run, s.view.From/Period, s.view.From/Period+cyclesInSight, wordsInSight)
	}
	words := gtkw.Group{Name: "Instructions", Rows: s.words(b, shown)}
	const headings = 6
	room := max((rowsInSight-headings-len(fixed.Rows)-len(words.Rows))/2, 2)
	first, _ := b.distinct(slices.DeleteFunc(slices.Clone(b.Difference.Pairs), b.isWord), maxSavedRows)
	later, _ = b.distinct(slices.DeleteFunc(later, b.isWord), maxSavedRows)
	open := min(room, len(first))
	s.view.Groups = []gtkw.Group{
		fixed,
		{Name: "First to differ", Rows: s.pairs(b, first[:open], gtkw.Orange)},
		words,
		{Name: "Differ with them", Rows: s.pairs(b, first[open:], gtkw.Orange), Closed: true},
		{Name: "Differ later", Rows: s.pairs(b, later, gtkw.Yellow), Closed: len(first)+len(later) > room},
		{Name: "Other instructions", Rows: s.words(b, aside), Closed: true},
	}
}

// words puts the rows of one run between those of the other.
func (s *Save) words(b *both, of [2][]legend.Row) (rows []gtkw.Row) {
	for i := range max(len(of[0]), len(of[1])) {
		for run, list := range of {
			if i < len(list) {
				rows = append(rows, s.row(b, run, Whole(list[i].Var), list[i].Label, list[i].Table))
			}
		}
	}
	return rows
}

func (s *Save) pairs(b *both, pairs []int, colour gtkw.Colour) (rows []gtkw.Row) {
	for _, i := range pairs {
		for run, part := range b.Pairs[i].Sides {
			rows = append(rows, s.row(b, run, part, b.paths[i], b.Legends[run].TableOf(part.Signal, b.Pairs[i].Name)))
		}
		rows[len(rows)-1].Colour = colour
	}
	return rows
}

func (s *Save) row(b *both, run int, part Part, label string, table *legend.Table) gtkw.Row {
	row := gtkw.Row{Path: b.pathOf(run, part), Label: fmt.Sprintf("%s (%s)", label, b.labels[run]), Width: part.Width()}
	if table != nil {
		row.Filter = filepath.Join(legend.FolderOf(s.view.Save), b.labels[run]+"."+table.Name)
		s.tables[row.Filter] = table.Bytes
	}
	return row
}
