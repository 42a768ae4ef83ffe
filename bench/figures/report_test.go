//go:build unix

package figures

import (
	"bytes"
	"fmt"
	"io"
	"math"
)

// print writes the tables of docs/performance.md.
func (f *figures) print(w io.Writer) {
	if len(f.Programs) > 0 {
		fmt.Fprint(w, "\n| Program | Words | Commands | Run cycles | Commands a cycle |\n|---|--:|--:|--:|--:|\n")
		for _, p := range f.Programs {
			fmt.Fprintf(w, "| %s | %d | %d | %d | %.2f |\n", p.Name, p.Words, p.Commands, p.RunCycles, p.perCycle())
		}
		fmt.Fprintf(w, "| Geometric mean | | | | %.2f |\n| Median | | | | %.2f |\n", f.meanPerCycle(), f.medianPerCycle())
	}
	if len(f.Boards) > 0 {
		fmt.Fprint(w, "\n| Board | Seed | Fmax, MHz | Clock, MHz | Commands a cycle | Million commands a second |\n|---|--:|--:|--:|--:|--:|\n")
		for _, b := range f.Boards {
			r := b.Report
			fmt.Fprintf(w, "| `%s` | %d | %.1f | %.4g | %.2f | %.0f |\n", b.name(), r.Seed, r.FmaxMHz, r.ClockMHz, b.Run.perCycle(), b.millionsPerSecond())
		}
	}
	fmt.Fprint(w, "\n| Work | Peer | bfcpu, s | Peer, s | Speed ratio | bfcpu, MB |\n|---|---|--:|--:|--:|--:|\n")
	for _, row := range []struct {
		work, peer string
		race
	}{
		{"`run`, 200 million cycles of Mandelbrot", "Verilator", f.Simulator},
		{"`run --cpu wide`, 50 million cycles of it", "Verilator", f.WideSimulator},
		{"`run`, Hello World from start to exit", "Icarus", f.Start},
		{"`ref`, all of Mandelbrot", "C", f.Reference},
	} {
		if row.Ours > 0 {
			fmt.Fprintf(w, "| %s | %s | %.3g | %.3g | %.2f | %.0f |\n", row.work, row.peer, row.Ours, row.Peer, row.Peer/row.Ours, row.Megabytes)
		}
	}
	f.printFastForward(w)
	if f.VerilatorCycles > 0 {
		fmt.Fprintf(w, "\nVerilator and the simulator both print Mandelbrot in %d cycles.\n", f.VerilatorCycles)
	}
}

// others is the fastest open processor that we measured on each board's chip,
// in million commands a second. docs/performance.md gives the method.
var others = map[string]float64{"hx8k": 49, "icebreaker": 23}

// The chart's measures, in pixels.
const (
	panelWidth, labelWidth, barWidth = 430, 150, 220
	firstBar, barPitch               = 62, 24
)

// panel is a column of bars in an SVG.
type panel struct {
	svg        *bytes.Buffer
	left, bars int
}

func newPanel(svg *bytes.Buffer, column int, title, subtitle string) *panel {
	p := &panel{svg: svg, left: 16 + column*panelWidth}
	fmt.Fprintf(svg, `<text x="%d" y="26" font-weight="bold" font-size="14">%s</text>`+"\n", p.left, title)
	fmt.Fprintf(svg, `<text x="%d" y="44" fill="#666">%s</text>`+"\n", p.left, subtitle)
	return p
}

func (p *panel) bar(label, value string, length float64, colour string) {
	x, y, width := p.left+labelWidth, firstBar+p.bars*barPitch, int(length*barWidth)+1
	p.bars++
	fmt.Fprintf(p.svg, `<text x="%d" y="%d" text-anchor="end">%s</text>`, x-8, y+13, label)
	fmt.Fprintf(p.svg, `<rect x="%d" y="%d" width="%d" height="17" fill="%s"/>`, x, y, width, colour)
	fmt.Fprintf(p.svg, `<text x="%d" y="%d">%s</text>`+"\n", x+width+6, y+13, value)
}

func (f *figures) draw() []byte {
	const blue, navy, grey = "#3b7dd8", "#1c3f73", "#aaa"
	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`+"\n",
		2*panelWidth+32, firstBar+(len(f.Programs)+1)*barPitch+10)
	svg.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")

	speeds, most := newPanel(&svg, 0, "Million commands a second on Mandelbrot", "Simulated cycles at the bitstream's clock; no board was run"), 0.0
	for _, b := range f.Boards {
		most = max(most, b.millionsPerSecond())
	}
	for _, b := range f.Boards {
		speeds.bar(b.name(), fmt.Sprintf("%.0f", b.millionsPerSecond()), b.millionsPerSecond()/most, blue)
		if other, measured := others[b.Report.Board]; measured {
			speeds.bar("best other measured", fmt.Sprint(other), other/most, grey)
		}
		speeds.bars++
	}

	rates, most := newPanel(&svg, 1, "Source commands a cycle", "The scalar core; logarithmic scale, from 1"), 0.0
	for _, p := range f.Programs {
		most = max(most, p.perCycle())
	}
	rate := func(name string, v float64, colour string) {
		rates.bar(name, fmt.Sprintf("%.*f", max(0, 2-int(math.Log10(v))), v), max(0, math.Log(v)/math.Log(most)), colour)
	}
	for _, p := range f.Programs {
		rate(p.Name, p.perCycle(), blue)
	}
	rate("geometric mean", f.meanPerCycle(), navy)
	svg.WriteString("</svg>\n")
	return svg.Bytes()
}
