package fastforward

import (
	"fmt"

	"bfcpu/internal/isa"
)

// replay runs on the netlist a stretch that the model has just run, and compares where they end.
// It reports whether the run can go on, as Board.Run does.
func (d *Driver) replay(f *follower, s *stretch) (goOn bool, err error) {
	first, before := d.board.Cycles(), d.board.RunCycles()
	last := first + s.Cycles
	// Each of the bundles that are in the pipeline together may be a multiplication.
	watched := uint64(len(d.Stages) * (d.config.CellBits + len(d.Stages)))
	var a *arrival
	if goOn = true; s.Cycles > watched {
		goOn, f = d.board.Run(last-watched), &follower{hardware: d.hardware}
	}
	for goOn && d.board.Cycles() < last {
		goOn = d.board.Run(d.board.Cycles() + 1)
		a = f.look(d.board.Cycles())
	}
	if d.board.Cycles() < last {
		a = nil
	}
	if difference := d.difference(a, before, s); difference != "" {
		d.Obstacle = "the model does not match this hardware"
		return false, fmt.Errorf("mismatch: the model that fast-forwards and the hardware disagree about cycles %d to %d: %s. "+
			"Run without --fast-forward, or make the model follow the hardware", first, last, difference)
	}
	return goOn, nil
}

func (d *Driver) difference(a *arrival, before uint64, s *stretch) string {
	slots := isa.Slots(d.config.CPU)
	if a == nil {
		return fmt.Sprintf("the model then has instruction %d reach the last stage, and the hardware has none", s.bundle*slots)
	}
	type comparison struct {
		what            string
		model, hardware any
	}
	comparisons := []comparison{
		{"the address of the next instruction", s.bundle * slots, a.bundle * slots},
		{"the head", s.head, a.head}, {"acc", s.acc, a.acc}, {"the mark", s.mark, a.mark},
		{"the branch history", s.history, a.history}, {"the earlier branch history", s.lagged, a.lagged},
		{"the count of run cycles", s.Cycles, d.board.RunCycles() - before},
	}
	d.read(d.model, a)
	for i, v := range d.cells {
		if v != d.model.cell(i) {
			comparisons = append(comparisons, comparison{fmt.Sprint("cell ", d.model.wrap(d.model.origin+i)), d.model.cell(i), v})
			break
		}
	}
	for i, entry := range d.entries {
		if latest := d.model.tableWord(i) & entryMask; entry != latest {
			comparisons = append(comparisons, comparison{fmt.Sprintf("entry %d of the predictor", i), latest, entry})
			break
		}
	}
	for _, c := range comparisons {
		if c.model != c.hardware {
			return fmt.Sprintf("%s is then %d in the model, but %d in the hardware", c.what, c.model, c.hardware)
		}
	}
	return ""
}
