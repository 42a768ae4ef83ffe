package lab

import (
	"slices"

	"bfcpu/internal/anatomy"
)

// waves is some signals in the cycles from First to the present one.
type waves struct {
	First uint64    `json:"first"`
	Rows  []waveRow `json:"rows"`
	Names []string  `json:"names"` // Every net's path.
}

type waveRow struct {
	Name   string   `json:"name"`
	Bits   int      `json:"bits"`
	Values []string `json:"values"`

	read func() string
}

func (r *run) waves(cycles int, chosen []string) (*waves, error) {
	w, now := &waves{Rows: slices.Concat(r.chosenRows(chosen), r.describedRows())}, r.State().Cycle
	for _, net := range r.inside.Netlist().Nets {
		w.Names = append(w.Names, net.Path)
	}
	sample := func(cycle uint64) error {
		err := r.visit(cycle)
		for i, row := range w.Rows {
			w.Rows[i].Values = append(w.Rows[i].Values, row.read())
		}
		return err
	}
	err := sample(now - min(now, uint64(cycles-1)))
	first := r.State().Cycle // History begins at the first fetch.
	w.First = r.number(first)
	for cycle := first + 1; cycle <= now && err == nil; cycle++ {
		err = sample(cycle)
	}
	return w, err
}

// chosenRows passes over a path that this design lacks, since the last may have had it.
func (r *run) chosenRows(paths []string) (rows []waveRow) {
	netlist := r.inside.Netlist()
	for _, path := range paths {
		if net, found := netlist.Find(path); found {
			spell := r.spellerOf(net, anatomy.Number)
			rows = append(rows, newRow(path, netlist.Nodes[net.Node].Width, spell, func() uint64 { return r.inside.Node(net.Node) }))
		}
	}
	return rows
}

// describedRows is the address in each stage, the wires that the core thinks worth showing, and the serial line.
func (r *run) describedRows() (rows []waveRow) {
	chip := r.inside.Chip()
	add := func(prefix string, wires ...anatomy.Wire) {
		for _, w := range wires {
			rows = append(rows, newRow(prefix+w.Name, w.Value.Width(), r.speller(w), func() uint64 { return r.inside.Value(w.Value) }))
		}
	}
	for _, s := range chip.Stages {
		rows = append(rows, waveRow{Name: s.Title + " pc", Bits: 64, read: func() string {
			for _, slot := range s.Slots {
				if r.inside.Value(slot.Valid) != 0 {
					return r.speller(anatomy.Wire{})(r.inside.Value(slot.PC))
				}
			}
			return ""
		}})
		add(s.Title+" ", s.Wires...)
	}
	for _, g := range chip.Groups {
		if !g.Detail {
			add("", g.Wires...)
		}
	}
	add("", anatomy.Wire{Name: "uart_tx", Value: chip.Pins.TX}, anatomy.Wire{Name: "uart_rx", Value: chip.Pins.RX})
	return rows
}

func newRow(name string, bits int, spell func(uint64) string, get func() uint64) waveRow {
	if bits == 1 { // It is drawn as a level, even if it has labels.
		spell = func(v uint64) string { return "01"[v : v+1] }
	}
	return waveRow{Name: name, Bits: bits, read: func() string { return spell(get()) }}
}
