// Package gtkw writes GTKWave's save files, which say what a window shows.
package gtkw

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"bfcpu/internal/files/safetext"
)

// View is a window on one dump.
type View struct {
	Dump, Save string // Both from Path. If they move together, GTKWave finds the dump and the filters again.
	From, Span uint64 // The times in sight.
	Marker     uint64
	Expand     []string // Scopes that are open in the tree.
	Small      bool     // The window fits a laptop's screen, with the tree folded away.
	Groups     []Group
}

// Group is rows under a heading that folds. One with no name has no heading.
type Group struct {
	Name   string
	Closed bool
	Rows   []Row
}

// Row is one signal.
type Row struct {
	Path   string
	Width  int
	Label  string // Shown in place of the name.
	Filter string // From Path: a file that Filter wrote.
	Colour Colour
}

// Colour is that of a row's trace.
type Colour int

// The colours that we use, by GTKWave's numbers.
const (
	Normal Colour = 0
	Red    Colour = 1
	Orange Colour = 2
	Yellow Colour = 3
)

// A row's flags, as the @ lines give them.
const (
	flagDecimal    = 1 << 2
	flagBinary     = 1 << 3
	flagRight      = 1 << 5
	flagBlank      = 1 << 9
	flagTranslated = 1 << 13
	flagHidden     = 1 << 12
	flagClosed     = 1 << 22
	flagGroupBegin = 1 << 23
	flagGroupEnd   = 1 << 24
)

// The window and its parts, in pixels. GTKWave makes the tree no narrower.
const (
	width, height           = 1600, 1040
	treeWidth               = 280
	smallWidth, smallHeight = 1280, 670
	charWidth               = 9
	valueWidth              = 110 // Of the value beside each label.
)

// Path makes a file's name absolute, as a save file needs it. The format has no
// escapes, so a name that could end its line is refused.
func Path(name string) (string, error) {
	path, err := filepath.Abs(name)
	if err == nil && strings.ContainsFunc(path, unicode.IsControl) {
		err = fmt.Errorf("a GTKWave save file cannot name %s, which has a control character", safetext.Line(path))
	}
	return path, err
}

// Bytes is the save file.
func (v *View) Bytes() []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "[*] Written by bfcpu. Open it with gtkwave.\n[dumpfile] \"%s\"\n[savefile] \"%s\"\n", v.Dump, v.Save)
	if info, err := os.Stat(v.Dump); err == nil { // It tells a reader whether the dump has been replaced since.
		fmt.Fprintf(&b, "[dumpfile_size] %d\n", info.Size())
	}
	width, height, treeWidth, expanded := width, height, treeWidth, 1
	if v.Small {
		width, height, treeWidth, expanded = smallWidth, smallHeight, 0, 0
	}
	fmt.Fprintf(&b, "[timestart] %d\n[size] %d %d\n[pos] -1 -1\n", v.From, width, height)
	namesWidth := min(valueWidth+charWidth*v.longestLabel(), width/3)
	// At zoom z, 200 pixels hold 2^-z units of time.
	zoom := -math.Log2(float64(v.Span) * 200 / float64(width-treeWidth-namesWidth-20))
	fmt.Fprintf(&b, "*%f %d%s\n", zoom, v.Marker, strings.Repeat(" -1", 26))
	for _, scope := range v.Expand {
		fmt.Fprintf(&b, "[treeopen] %s.\n", scope)
	}
	fmt.Fprintf(&b, "[sst_width] %d\n[signals_width] %d\n[sst_expanded] %d\n[sst_vpaned_height] %d\n", treeWidth, namesWidth, expanded, height/2)
	filters := map[string]int{}
	for _, g := range v.Groups {
		g.write(&b, filters)
	}
	return b.Bytes()
}

func (v *View) longestLabel() (longest int) {
	for _, g := range v.Groups {
		for _, r := range g.Rows {
			longest = max(longest, len(r.Label))
		}
	}
	return longest
}

func (g Group) write(b *bytes.Buffer, filters map[string]int) {
	if len(g.Rows) == 0 {
		return
	}
	begin, end := flagBlank|flagGroupBegin, flagBlank|flagGroupEnd
	if g.Closed {
		begin, end = begin|flagClosed, end|flagClosed|flagHidden
	}
	if g.Name != "" {
		fmt.Fprintf(b, "@%x\n-%s\n", begin, g.Name)
	}
	for _, r := range g.Rows {
		r.write(b, filters)
	}
	if g.Name != "" {
		fmt.Fprintf(b, "@%x\n-%s\n", end, g.Name)
	}
}

func (r Row) write(b *bytes.Buffer, filters map[string]int) {
	flags, name := flagRight|flagDecimal, r.Path
	switch {
	case r.Filter != "":
		flags |= flagTranslated
	case r.Width == 1:
		flags = flagRight | flagBinary
	}
	fmt.Fprintf(b, "@%x\n", flags)
	if r.Filter != "" {
		if filters[r.Filter] == 0 {
			filters[r.Filter] = len(filters) + 1
		}
		fmt.Fprintf(b, "^%d %s\n", filters[r.Filter], r.Filter)
	}
	if r.Colour != Normal {
		fmt.Fprintf(b, "[color] %d\n", r.Colour)
	}
	if r.Width > 1 {
		name += fmt.Sprintf("[%d:0]", r.Width-1)
	}
	if r.Label != "" {
		name = "+{" + strings.ReplaceAll(r.Label, ".", "/") + "} " + name // GTKWave would show only what follows the last dot.
	}
	b.WriteString(name + "\n")
}

// Filter is a file that gives the values of a row names, and backgrounds.
type Filter struct{ bytes.Buffer }

// AddUnknown names whatever has an x or a z in it.
func (f *Filter) AddUnknown(text string) { fmt.Fprintf(f, "XXX %s\n", text) }

// Add names a value. The text is printable ASCII, and the background an X11 colour or empty.
func (f *Filter) Add(value uint64, text, background string) {
	if background != "" {
		text = "?" + background + "?" + text
	}
	fmt.Fprintf(f, "%d %s\n", value, text)
}
