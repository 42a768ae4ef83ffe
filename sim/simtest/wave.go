package simtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"bfcpu/rtl"
)

// Wave tests a design against its timing diagram.
//
//	simtest.Wave(t, func(m *rtl.Module) { Counter(m) }, `
//		step   ___------___---
//		count  00 00 01 02 02`)
//
// Each row is the path of a net, then a column a cycle. Rows that are inputs
// of the top module drive it, and all others are compared. The first column is
// the state at power-on; inputs without a row stay low, rst too.
//
// A bit is a line: "-" high, "_" low, "." any. A value is hexadecimal or the
// label of an enumeration, and ".." is any. An input that may be anything is
// given junk. The first row of values sets where the columns start; with none,
// they are three characters wide. A "#" starts a comment.
//
// A failure prints both waveforms, and marks the first cycle that differs.
func Wave(t testing.TB, build func(m *rtl.Module), diagram string) {
	t.Helper()
	New(t, build).play(diagram, false)
}

// Compact is Wave with one character a cycle, for long diagrams. A value
// holds from its first character until the next value.
//
//	simtest.Compact(t, build, `
//		in_valid  _-_____________________
//		in_data    41 ..
//		tx        --__--__________--__---`)
func Compact(t testing.TB, build func(m *rtl.Module), diagram string) {
	t.Helper()
	New(t, build).play(diagram, true)
}

// Wave plays a diagram from the bench's present state. See the function Wave.
func (b *Bench) Wave(diagram string) {
	b.t.Helper()
	b.play(diagram, false)
}

// Compact plays a diagram from the bench's present state. See the function Compact.
func (b *Bench) Compact(diagram string) {
	b.t.Helper()
	b.play(diagram, true)
}

func (b *Bench) play(text string, compact bool) {
	b.t.Helper()
	d, err := parseDiagram(text, compact)
	if err != nil {
		b.t.Fatalf("bad diagram: %v", err)
	}
	if !slices.ContainsFunc(d.rows, b.checksSomething) {
		b.t.Fatalf("bad diagram: it compares nothing")
	}
	got := slices.Clone(d.rows)
	for i := range got {
		got[i].cells = nil
	}
	junk := rand.New(rand.NewPCG(1, 1))
	firstWrong, complaint := -1, ""
	for cycle := range d.cycles {
		b.drive(d, cycle, junk)
		for i, r := range d.rows {
			v, want := b.Get(r.path), r.cells[cycle]
			got[i].cells = append(got[i].cells, b.format(r, v))
			if want != anything && b.parse(r, want) != v && firstWrong < 0 {
				firstWrong, complaint = cycle, fmt.Sprintf("%s is %s in cycle %d, and should be %s", r.path, b.format(r, v), cycle, want)
			}
		}
		b.Step(1)
	}
	if firstWrong >= 0 {
		b.t.Errorf("%s\nwant:\n%sgot:\n%s", complaint, d.draw(d.rows, firstWrong), d.draw(got, firstWrong))
	}
}

func (b *Bench) checksSomething(r row) bool {
	b.t.Helper()
	return !isTopInput(b.net(r.path)) && slices.ContainsFunc(r.cells, func(c string) bool { return c != anything })
}

func (b *Bench) drive(d *diagram, cycle int, junk *rand.Rand) {
	b.t.Helper()
	for _, r := range d.rows {
		switch net := b.net(r.path); {
		case !isTopInput(net):
		case r.cells[cycle] == anything:
			b.Set(r.path, junk.Uint64()>>(64-b.width(net)))
		default:
			b.Set(r.path, b.parse(r, r.cells[cycle]))
		}
	}
}

func (b *Bench) width(net rtl.Net) int { return b.netlist.Nodes[net.Node].Width }

// parse reads a cell. A label such as "add" goes before the number that it spells.
func (b *Bench) parse(r row, cell string) uint64 {
	b.t.Helper()
	net := b.net(r.path)
	if r.isLine() && b.width(net) > 1 {
		b.t.Fatalf("bad diagram: row %s is a line, but the net has %d bits", r.path, b.width(net))
	}
	if i := slices.Index(net.Labels, cell); i >= 0 && !r.isLine() {
		return uint64(i)
	}
	v, err := strconv.ParseUint(cell, 16, 64)
	if err != nil || !fits(v, b.width(net)) {
		b.t.Fatalf("bad diagram: %q in row %s is neither %d bits in hexadecimal nor one of the labels %q", cell, r.path, b.width(net), net.Labels)
	}
	return v
}

func (b *Bench) format(r row, v uint64) string {
	net := b.net(r.path)
	if v < uint64(len(net.Labels)) && !r.isLine() {
		return net.Labels[v]
	}
	return fmt.Sprintf("%0*x", min((b.width(net)+3)/4, 2), v)
}
