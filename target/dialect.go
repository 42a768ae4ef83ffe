package target

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"bfcpu/asm/source"
	"bfcpu/machine"
)

// Dialect is a preset for the settings, which docs/language.md describes.
type Dialect struct {
	Name      string
	Extension string // A file with this extension picks the dialect by itself.
	TapeCells int    // Zero if the dialect asks for no particular length.
	GrowRight bool   // The interpreter's tape has no right end.

	cellBits int
	eof      machine.EOF
	start    func(tapeCells int) int
	syntax   source.Options
}

var dialects = []Dialect{
	{Name: "default"},
	{Name: "classic", TapeCells: 30000},
	{Name: "brainmess", Extension: ".bm", cellBits: 32, eof: machine.EOFMinusOne, start: func(cells int) int { return cells / 2 }},
	{Name: "never", cellBits: 32, eof: machine.EOFMinusOne, GrowRight: true},
	{Name: "calico", TapeCells: 30000, syntax: source.Options{HashComments: true, Wipe: true}},
	{Name: "p2", Extension: ".p2", start: func(cells int) int { return cells - 1 }, syntax: source.Options{P2: true}},
}

// Dialects lists every dialect, beginning with the default.
func Dialects() []Dialect { return slices.Clone(dialects) }

// DialectOf is the dialect that a file's extension picks.
func DialectOf(path string) Dialect {
	picks := func(d Dialect) bool { return strings.EqualFold(d.Extension, filepath.Ext(path)) }
	return dialects[max(0, slices.IndexFunc(dialects, picks))]
}

// Reading is d as it applies to one file. Any dialect's machine can run P′′, but its
// syntax would find no commands there, so such a file keeps its syntax and start cell.
func (d Dialect) Reading(path string) Dialect {
	if own := DialectOf(path); own.syntax.P2 {
		d.syntax, d.start = own.syntax, own.start
	}
	return d
}

// StartCell is where the head starts on a tape of that length.
func (d Dialect) StartCell(tapeCells int) int {
	if d.start == nil {
		return 0
	}
	return d.start(tapeCells)
}

// Settings are those that apply when no flag overrides the dialect.
func (d Dialect) Settings() Settings {
	s := For(machine.Default())
	s.CellBits, s.TapeCells = cmp.Or(d.cellBits, s.CellBits), cmp.Or(d.TapeCells, s.TapeCells)
	s.EOF, s.StartCell, s.Syntax = d.eof, d.StartCell(s.TapeCells), d.syntax
	return s
}
