package wave

import (
	"cmp"
	"fmt"
	"strings"

	"bfcpu/internal/anatomy"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/gtkw"
	"bfcpu/sim/internal/vcd"
)

// layout is the rows of a view. A row whose signal is not in the dump is left out.
type layout struct {
	*view
	dump   *dump
	vars   map[string]vcd.Var // By path, less the top scope.
	shown  map[string]bool
	groups []gtkw.Group
}

// maxChosenRows bounds the rows for signals that the user picked and that have no place of their own.
const maxChosenRows = 100

func (v *view) layout(d *dump) []gtkw.Group {
	l := &layout{view: v, dump: d, vars: map[string]vcd.Var{}, shown: map[string]bool{}}
	top := d.board.Design().Name() + "."
	for _, each := range d.vars {
		l.vars[strings.TrimPrefix(each.Path, top)] = each
	}
	l.standardRows()
	if len(d.patterns) > 0 {
		l.group("Chosen", false)
		l.shown["rst"], l.shown[compare.RecordingPath] = true, true
		for _, each := range d.vars {
			if path := strings.TrimPrefix(each.Path, top); !l.shown[path] && len(l.groups[len(l.groups)-1].Rows) < maxChosenRows {
				l.row(path, path, gtkw.Row{})
			}
		}
	}
	return l.groups
}

func (l *layout) standardRows() {
	chip := l.dump.taps.Chip
	l.group("", false)
	l.row("clk", "clk", gtkw.Row{})
	l.row(compare.CyclePath, "cycle", gtkw.Row{})
	for i := range chip.Stages {
		l.stage(&chip.Stages[i])
	}
	l.wireGroups(false)
	l.group("UART", false)
	l.wires("", anatomy.Wire{Value: chip.Pins.TX})
	l.row(sendingPath, "sending", gtkw.Row{Filter: l.characterFilter()})
	l.wires("", anatomy.Wire{Value: chip.Pins.RX})
	l.row(receivedPath, "received", gtkw.Row{Filter: l.characterFilter()})
	l.wireGroups(true)
}

func (l *layout) wireGroups(detail bool) {
	for _, g := range l.dump.taps.Groups {
		if g.Detail == detail {
			l.group(g.Name, detail && len(l.dump.patterns) == 0)
			l.wires(g.Name, g.Wires...)
		}
	}
}

func (l *layout) group(name string, closed bool) {
	l.groups = append(l.groups, gtkw.Group{Name: name, Closed: closed})
}

// stage is a group with the source text of each instruction, where its cell was forwarded
// from, and the stage's wires.
func (l *layout) stage(stage *anatomy.Stage) {
	r := l.dump.Recorder
	text := func(pc int) string { return cmp.Or(r.program.Text(pc), "("+r.program.Disassemble(pc)+")") }
	last := stage == r.taps.Last()
	// With a row for each slot, all the stages would not fit a screen. Those that neither forward nor retire start folded.
	l.group(stage.Heading(), len(stage.Slots) > 1 && !last && len(stage.Slots[0].Bypasses) == 0 && len(l.dump.patterns) == 0)
	for i, slot := range stage.Slots {
		path, number := slotPath(stage, i), ""
		if len(stage.Slots) > 1 {
			number = fmt.Sprint(" ", i)
		}
		l.row(path, "source"+number, gtkw.Row{Filter: l.wordFilter(r, "source", "MidnightBlue", text)})
		if last && i == len(stage.Slots)-1 {
			l.row(path, "word"+number, gtkw.Row{Filter: l.wordFilter(r, "words", "", r.program.Disassemble)})
			l.row(path, "line:column"+number, gtkw.Row{Filter: l.wordFilter(r, "places", "", l.place)})
		}
		if path := bypassPath(stage, i); len(slot.Bypasses) > 0 {
			l.row(path, "forwarded"+number+" from", gtkw.Row{Filter: l.bypassFilter(path, slot.Bypasses)})
		}
	}
	l.wires(stage.Name, stage.Wires...)
}

func (l *layout) place(pc int) string {
	if program := l.dump.program; pc < len(program.Spans) {
		return program.Source.Position(int(program.Spans[pc].At)).String()
	}
	return "none"
}

func (l *layout) wires(owner string, wires ...anatomy.Wire) {
	for _, w := range wires {
		var row gtkw.Row
		switch w.Kind {
		case anatomy.Character:
			row.Filter = l.characterFilter()
		case anatomy.Alert:
			row.Colour = gtkw.Orange
		default:
		}
		path, _ := l.dump.wirePath(owner, w)
		l.row(path, path[strings.LastIndexByte(path, '.')+1:], row)
	}
}

func (l *layout) row(path, label string, row gtkw.Row) {
	v, found := l.vars[path]
	if !found {
		return
	}
	netlist := l.dump.board.Design().Netlist()
	if net, _ := netlist.Find(path); len(net.Labels) > 0 {
		row.Filter = l.labelFilter(netlist.Nets, net.Labels)
	}
	row.Path, row.Width, row.Label, l.shown[path] = v.Path, v.Width, label, true
	last := &l.groups[len(l.groups)-1]
	last.Rows = append(last.Rows, row)
}
