package main

import (
	"path/filepath"
	"strings"

	"bfcpu/asm/source"
	"bfcpu/internal/machine"
)

// dialect is a preset for the machine flags. A zero field keeps the default.
type dialect struct {
	name      string
	extension string // Files that pick it by themselves.
	cellBits  int
	tapeCells int
	start     func(tapeCells int) int
	eof       machine.EOF
	growRight bool // On the interpreter only.
	syntax    source.Options
}

var dialects = []dialect{
	{name: "default"},
	{name: "classic", tapeCells: 30000},
	{name: "brainmess", extension: ".bm", cellBits: 32, eof: machine.EOFMinusOne, start: middleCell},
	{name: "never", cellBits: 32, eof: machine.EOFMinusOne, growRight: true},
	{name: "calico", tapeCells: 30000, syntax: source.Options{HashComments: true, Wipe: true}},
	{name: "p2", extension: ".p2", start: lastCell, syntax: source.Options{P2: true}},
}

func middleCell(tapeCells int) int { return tapeCells / 2 }
func lastCell(tapeCells int) int   { return tapeCells - 1 }

func dialectNames() []string {
	names := make([]string, len(dialects))
	for i, d := range dialects {
		names[i] = d.name
	}
	return names
}

// namedAsSource reports whether a file has one of the extensions that programs are saved under.
func namedAsSource(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".b" || extension == ".bf" || dialectOfFile(path).extension != ""
}

func dialectOfFile(path string) dialect {
	for _, d := range dialects {
		if strings.EqualFold(d.extension, filepath.Ext(path)) {
			return d
		}
	}
	return dialects[0]
}
