// Package legend reads back the view that was saved beside one of our dumps. The
// view says which stages the core has, and what its numbers stand for, so a
// reader of the dump needs neither the program nor any knowledge of the core.
package legend

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"bfcpu/internal/files/safetext"
	"bfcpu/sim/internal/vcd"
)

// The tables that name an instruction by its address.
const (
	sourceTable = "source.txt"
	wordsTable  = "words.txt"
	placesTable = "places.txt"
)

// Legend is what a view knows of its dump. A nil one knows nothing.
type Legend struct {
	program string // The name of its source file and a colon. An FST does not keep it.
	Rows    []Row
	tables  map[string]*Table // By name.
}

// Row is one signal in the view.
type Row struct {
	vcd.Var
	Group, Label string
	Table        *Table // Nil if its values are plain numbers.
}

// Table is one of GTKWave's translation filters.
type Table struct {
	Name  string // The name of its file.
	Bytes []byte
	names map[uint64]string
}

// Word is what the tables say of an address.
type Word struct{ Place, Operation, Source string }

var (
	rowLine   = regexp.MustCompile(`^(?:\+\{(.*)\} )?([\w.]+)(?:\[(\d+):0\])?$`)
	tableLine = regexp.MustCompile(`(?m)^(\d+) (?:\?\w+\?)?(.*?)\r?$`)
)

// Read finds the legend of a dump in its save file. The error says, for people, why there is none.
func Read(save, dump string, reader *vcd.Reader) (*Legend, error) {
	text, err := readFile(save)
	if err != nil {
		return nil, err
	}
	stale := fmt.Errorf("%s is the view of another run", safetext.Line(save))
	l := &Legend{tables: map[string]*Table{}}
	if name, found := strings.CutPrefix(reader.Comment, "A run of "); found {
		l.program = safetext.Line(filepath.Base(name)) + ":"
	}
	for _, name := range []string{sourceTable, wordsTable, placesTable} {
		if _, err := l.table(FolderOf(save), name); err != nil {
			return nil, err
		}
	}
	vars := map[string]vcd.Var{}
	for _, v := range reader.Vars {
		vars[v.Path] = v
	}
	var next Row
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		keyword, rest, _ := strings.Cut(line, " ")
		switch found := rowLine.FindStringSubmatch(line); {
		case keyword == "[dumpfile_size]":
			if info, err := os.Stat(dump); err != nil || strconv.FormatInt(info.Size(), 10) != rest {
				return nil, stale
			}
		case strings.HasPrefix(line, "-"):
			next.Group = line[1:]
		case strings.HasPrefix(line, "^"):
			// The files may have been moved together, from any system.
			name := rest[strings.LastIndexAny(rest, `/\`)+1:]
			if next.Table, err = l.table(FolderOf(save), name); err != nil {
				return nil, err
			}
		case found != nil:
			top, _ := strconv.Atoi(found[3])
			if next.Var, next.Label = vars[found[2]], found[1]; next.Width == top+1 {
				l.Rows = append(l.Rows, next)
			} else if next.Table != nil {
				return nil, stale
			}
			next.Table = nil
		}
	}
	return l, nil
}

// FolderOf is where the tables of a save file are.
func FolderOf(save string) string { return strings.TrimSuffix(save, ".gtkw") + ".filters" }

// readFile does not wait on a pipe that has the name.
func readFile(path string) ([]byte, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not beside it", safetext.Line(path))
	}
	return os.ReadFile(path)
}

func (l *Legend) table(folder, name string) (*Table, error) {
	if l.tables[name] == nil {
		text, err := readFile(filepath.Join(folder, name))
		if err != nil {
			return nil, err
		}
		t := &Table{Name: name, Bytes: text, names: map[uint64]string{}}
		for _, entry := range tableLine.FindAllSubmatch(text, -1) {
			value, _ := strconv.ParseUint(string(entry[1]), 10, 64)
			t.names[value] = safetext.Line(string(entry[2]))
		}
		l.tables[name] = t
	}
	return l.tables[name], nil
}

func (t *Table) name(value uint64) string {
	if t == nil {
		return ""
	}
	return t.names[value]
}

// IsStage reports whether the row shows, as source text, an instruction in the stage that
// its group names.
func (r Row) IsStage() bool { return r.Table != nil && r.Table.Name == sourceTable }

// IsWord reports whether the row shows an instruction in any form.
func (r Row) IsWord() bool {
	return r.IsStage() || r.Table != nil && (r.Table.Name == wordsTable || r.Table.Name == placesTable)
}

// Where lists the rows that pass a test.
func (l *Legend) Where(test func(Row) bool) (rows []Row) {
	if l == nil {
		return nil
	}
	for _, r := range l.Rows {
		if test(r) {
			rows = append(rows, r)
		}
	}
	return rows
}

// Stages lists the rows of each stage's slots, in order.
func (l *Legend) Stages() (stages [][]Row) {
	for _, r := range l.Where(Row.IsStage) {
		if n := len(stages); n > 0 && stages[n-1][0].Group == r.Group {
			stages[n-1] = append(stages[n-1], r)
		} else {
			stages = append(stages, []Row{r})
		}
	}
	return stages
}

// TableOf is the table that names a signal's values, or nil. One signal can be
// a number under one name and a character under another, so a row with that name decides.
func (l *Legend) TableOf(signal int, name string) *Table {
	rows := l.Where(func(r Row) bool { return r.Signal == signal })
	if len(rows) == 0 {
		return nil
	}
	return rows[max(slices.IndexFunc(rows, func(r Row) bool { return strings.HasSuffix(r.Path, name) }), 0)].Table
}

// Name is a short name for a signal's value, or empty. That of an instruction is its operation.
func (l *Legend) Name(signal int, name string, v vcd.Value) string {
	t := l.TableOf(signal, name)
	if t == nil || !v.IsKnown() {
		return ""
	}
	if (Row{Table: t}).IsWord() {
		t = l.tables[wordsTable]
	}
	return t.name(v.Bits)
}

// Word describes the instruction at an address. A part that is not known is empty.
func (l *Legend) Word(address uint64) (w Word) {
	if l == nil {
		return w
	}
	w = Word{Operation: l.tables[wordsTable].name(address), Source: l.tables[sourceTable].name(address)}
	if place := l.tables[placesTable].name(address); strings.Contains(place, ":") {
		w.Place = l.program + place
	}
	if strings.HasPrefix(w.Source, "(") { // It stands for no command, and this is its operation again.
		w.Source = ""
	}
	return w
}
