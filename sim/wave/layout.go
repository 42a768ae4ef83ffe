package wave

import (
	"cmp"
	"strings"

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
	const core = "cpu.core."
	l.group("", false)
	l.row("clk", "clk", gtkw.Row{})
	l.row(compare.CyclePath, "cycle", gtkw.Row{})
	l.stage("Fetch", "fetch")
	l.stage("Decode", "decode")
	l.rows(core, "decode_op")
	l.stage("Read", "read")
	l.rows(core, "read_head")
	l.stage("Execute", "exec")
	l.rows(core, "exec_op", "visited", "acc")
	l.stage("Retire", "retire")
	l.row(stagePath("retire"), "word", gtkw.Row{Filter: l.wordFilter(l.dump.Recorder, "words", "", l.dump.program.Disassemble)})
	l.row(stagePath("retire"), "line:column", gtkw.Row{Filter: l.wordFilter(l.dump.Recorder, "places", "", l.place)})
	l.rows(core, "retire_result")

	l.group("Control", false)
	l.rows(core, "state")
	for _, name := range []string{"wrong_guess", "flush", "stall"} {
		l.row(core+name, name, gtkw.Row{Colour: gtkw.Orange})
	}
	l.group("UART", false)
	l.rows("", "uart_tx")
	l.row(sendingPath, "sending", gtkw.Row{Filter: l.characterFilter()})
	l.rows("", "uart_rx")
	l.row(receivedPath, "received", gtkw.Row{Filter: l.characterFilter()})

	closed := len(l.dump.patterns) == 0
	l.group("Streams", closed)
	for _, stream := range []string{"out", "in"} {
		l.rows("cpu.", stream+"_valid", stream+"_ready")
		l.row("cpu."+stream+"_data", stream+"_data", gtkw.Row{Filter: l.characterFilter()})
	}
	l.group("Tape", closed)
	l.rows("cpu.tape.", "clear", "read", "read_addr", "read_data", "write", "write_addr", "write_data")
	l.group("Pins", closed)
	l.rows("", "uart_cts_n", "waiting", "halted", "fault")
}

func (l *layout) group(name string, closed bool) {
	l.groups = append(l.groups, gtkw.Group{Name: name, Closed: closed})
}

// stage begins a stage's group with the source text of its word.
func (l *layout) stage(heading, name string) {
	l.group(heading, false)
	text := func(pc int) string { return cmp.Or(l.dump.program.Text(pc), "("+l.dump.program.Disassemble(pc)+")") }
	l.row(stagePath(name), "source", gtkw.Row{Filter: l.wordFilter(l.dump.Recorder, "source", "MidnightBlue", text)})
}

func (l *layout) place(pc int) string {
	if program := l.dump.program; pc < len(program.Spans) {
		return program.Source.Position(int(program.Spans[pc].At)).String()
	}
	return "none"
}

func (l *layout) rows(scope string, names ...string) {
	for _, name := range names {
		l.row(scope+name, name, gtkw.Row{})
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
