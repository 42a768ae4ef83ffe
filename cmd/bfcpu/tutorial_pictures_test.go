//go:build unix

package main

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"

	"bfcpu/asm"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/view/inspect"
)

// drawing is an SVG picture, which diffs and is the same on every machine.
type drawing struct{ strings.Builder }

const glyphWidth = 9 // At a font size of 15.

func newDrawing(width, height int, background string) *drawing {
	d := &drawing{}
	fmt.Fprintf(d, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="DejaVu Sans Mono, Menlo, monospace" font-size="15" stroke="none">`+"\n",
		width, height)
	d.box(0, 0, width, height, background)
	return d
}

func (d *drawing) box(x, y, width, height int, fill string) {
	fmt.Fprintf(d, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`+"\n", x, y, width, height, fill)
}

func (d *drawing) frame(x, y, width, height int, stroke string) {
	fmt.Fprintf(d, `<rect x="%d" y="%d" width="%d" height="%d" fill="none" stroke="%s" stroke-width="2"/>`+"\n", x, y, width, height, stroke)
}

// text places each word by itself, so that columns line up in any font.
func (d *drawing) text(x, baseline int, fill, text string) {
	for word := range strings.SplitSeq(text, " ") {
		if word != "" {
			fmt.Fprintf(d, `<text x="%d" y="%d" fill="%s">%s</text>`+"\n", x, baseline, fill, html.EscapeString(word))
		}
		x += glyphWidth * (ansi.StringWidth(word) + 1)
	}
}

func (d *drawing) finish() string { return d.String() + "</svg>\n" }

// timelinePicture draws a run up to its halt. The instructions fetched after that are left out.
func timelinePicture(program *asm.Program, chip *anatomy.Chip, t inspect.Timeline) string {
	const cell, left, top, ink, pale = 22, 236, 30, "#1f2328", "#8c959f"
	fills := map[string]string{"F": "#ddf4ff", "D": "#b6e3ff", "R": "#fff1b8", "X": "#ffd8b5", "W": "#8ee0a1"}
	last := slices.IndexFunc(t.Rows, func(p inspect.Passage) bool {
		return p.PC == len(program.Words)-1 && p.Steps[len(p.Steps)-1].Stage == len(chip.Stages)-1
	})
	rows, columns := t.Rows[:last+1], t.Rows[last].Column+len(t.Rows[last].Steps)

	d := newDrawing(left+columns*cell+12, top+len(rows)*cell+8, "#ffffff")
	d.text(10, top-10, pale, "instruction      source")
	for column := 0; column < columns; column += 5 {
		d.box(left+column*cell-1, 6, 1, top+len(rows)*cell-6, "#d8dee4")
		d.text(left+column*cell+2, top-10, pale, fmt.Sprint(column+1))
	}
	for i, p := range rows {
		y, colour := top+i*cell, ink
		if p.Flushed {
			colour = pale
			d.text(left+(p.Column+len(p.Steps))*cell+5, y+15, "#cf222e", "×")
		}
		d.text(10, y+15, colour, fmt.Sprintf("%2d %-13s %s", p.PC, program.Disassemble(p.PC), program.Text(p.PC)))
		for n, w := range p.Steps {
			letter := chip.Stages[w.Stage].Letter
			x, fill := left+(p.Column+n)*cell, cmp.Or(fills[letter], "#e8dcff")
			if p.Flushed {
				fill = "#eaeef2"
			}
			d.box(x, y, cell-2, cell-2, fill)
			d.text(x+5, y+15, colour, letter)
			if w.From != "" && !p.Flushed {
				d.frame(x, y, cell-2, cell-2, "#8250df")
			}
		}
	}
	return d.finish()
}

// screenPicture draws what a terminal shows.
func screenPicture(screen *vt.Emulator) string {
	const rowHeight, margin, paper = 19, 8, "#1c2128"
	d := newDrawing(screen.Width()*glyphWidth+2*margin, screen.Height()*rowHeight+2*margin, paper)
	for row := range screen.Height() {
		for from, to := 0, 0; from < screen.Width(); from = to {
			style, text := screen.CellAt(from, row).Style, ""
			for ; to < screen.Width() && screen.CellAt(to, row).Style.Equal(&style); to++ {
				text += screen.CellAt(to, row).Content
			}
			x, y, ink := margin+from*glyphWidth, margin+row*rowHeight, inkOf(style)
			if style.Attrs&uv.AttrReverse != 0 {
				d.box(x, y, (to-from)*glyphWidth, rowHeight, ink)
				ink = paper
			}
			// Fonts leave gaps between the characters for lines, so those are drawn.
			for i, r := range []rune(text) {
				if r == '│' || r == '┬' {
					drop := map[rune]int{'┬': rowHeight / 2}[r]
					d.box(x+i*glyphWidth+glyphWidth/2, y+drop, 1, rowHeight-drop, ink)
				}
			}
			for word := range strings.SplitSeq(strings.ReplaceAll(text, "│", " "), " ") {
				width := glyphWidth * ansi.StringWidth(word)
				if strings.ContainsAny(word, "─┬") {
					d.box(x, y+rowHeight/2, width, 1, ink)
				} else {
					d.text(x, y+14, ink, word)
				}
				x += width + glyphWidth
			}
		}
	}
	return d.finish()
}

func inkOf(style uv.Style) string {
	palette := map[ansi.BasicColor]string{ansi.Red: "#ff7b72", ansi.Green: "#57d364", ansi.Yellow: "#e3b341", ansi.Cyan: "#56d4dd"}
	basic, coloured := style.Fg.(ansi.BasicColor)
	switch {
	case coloured:
		return palette[basic]
	case style.Attrs&uv.AttrFaint != 0:
		return "#7d8590"
	case style.Attrs&uv.AttrBold != 0:
		return "#ffffff"
	}
	return "#cdd9e5"
}
