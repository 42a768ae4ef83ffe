// Package dialect has the presets for the machine flags.
package dialect

import (
	"cmp"
	"path/filepath"
	"strings"

	"bfcpu/asm/source"
	"bfcpu/machine"
)

// Dialect is one preset. A zero field keeps the default.
type Dialect struct {
	Name      string
	Extension string // Files that pick it by themselves.
	CellBits  int
	TapeCells int
	Start     func(tapeCells int) int
	EOF       machine.EOF
	GrowRight bool // On the interpreter only.
	Syntax    source.Options
}

// All begins with the default.
var All = []Dialect{
	{Name: "default"},
	{Name: "classic", TapeCells: 30000},
	{Name: "brainmess", Extension: ".bm", CellBits: 32, EOF: machine.EOFMinusOne, Start: middleCell},
	{Name: "never", CellBits: 32, EOF: machine.EOFMinusOne, GrowRight: true},
	{Name: "calico", TapeCells: 30000, Syntax: source.Options{HashComments: true, Wipe: true}},
	{Name: "p2", Extension: ".p2", Start: LastCell, Syntax: source.Options{P2: true}},
}

func middleCell(tapeCells int) int { return tapeCells / 2 }

// LastCell is where P′′ starts.
func LastCell(tapeCells int) int { return tapeCells - 1 }

// Names lists those of All.
func Names() []string {
	names := make([]string, len(All))
	for i, d := range All {
		names[i] = d.Name
	}
	return names
}

// OfFile is the dialect that a file's extension picks.
func OfFile(path string) Dialect {
	for _, d := range All {
		if strings.EqualFold(d.Extension, filepath.Ext(path)) {
			return d
		}
	}
	return All[0]
}

// NamedAsSource reports whether a file has one of the extensions that programs are saved under.
func NamedAsSource(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".b" || extension == ".bf" || OfFile(path).Extension != ""
}

// Spec is the machine when no flag overrides the dialect.
func (d Dialect) Spec() machine.Spec {
	s := machine.Default()
	s.CellBits, s.TapeCells, s.EOF = cmp.Or(d.CellBits, s.CellBits), cmp.Or(d.TapeCells, s.TapeCells), d.EOF
	if d.Start != nil {
		s.StartCell = d.Start(s.TapeCells)
	}
	return s
}
