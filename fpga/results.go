package fpga

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/device"
	"bfcpu/internal/files/safetext"
	"bfcpu/rtl"
)

// Memory says where synthesis put one memory of the design.
type Memory struct {
	Name  string `json:"name"`
	Width int    `json:"width"`
	Depth int    `json:"depth"`
	Kind  string `json:"kind"` // "block", "single-port", or "none" if this program has no use for it.
	RAMs  int    `json:"rams"`
}

const kindNone = "none"

func readJSON(path string, v any) error {
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, v)
	}
	if err != nil {
		return fmt.Errorf("cannot read the tool's %s: %w", filepath.Base(path), cause(err))
	}
	return nil
}

// checkMemories finds each memory in Yosys's netlist. Left to itself, Yosys falls
// back from one kind of RAM to another, or to logic, without a warning.
func checkMemories(f *device.Family, rams, singlePort []rtl.RAM, netlistPath, log string) ([]Memory, error) {
	var netlist struct {
		Modules map[string]struct {
			Cells map[string]struct{ Type string }
		}
	}
	if err := readJSON(netlistPath, &netlist); err != nil {
		return nil, err
	}
	unclaimed := map[string]string{} // The kind of each RAM, by its name.
	for name, cell := range netlist.Modules[topModule].Cells {
		if kind, isRAM := f.RAMKinds[cell.Type]; isRAM {
			unclaimed[name] = kind
		}
	}
	var memories []Memory
	for _, ram := range rams {
		found, want := Memory{ram.Path, ram.Width, ram.Depth, kindNone, 0}, device.Block
		if slices.ContainsFunc(singlePort, func(r rtl.RAM) bool { return chipInstance+"."+r.Path == ram.Path }) {
			want = device.SinglePort
		}
		flat := "board." + ram.Path
		if strings.Contains(log, `Mapping memory \`+flat+" in module") {
			return nil, fmt.Errorf("yosys built the memory %s from logic, not from %s RAM", ram.Path, want)
		}
		for name, kind := range unclaimed {
			if !strings.HasPrefix(name, flat+".") {
				continue
			}
			if kind != want {
				return nil, fmt.Errorf("yosys put the memory %s in %s RAM, not in %s RAM", ram.Path, kind, want)
			}
			delete(unclaimed, name)
			found.Kind, found.RAMs = kind, found.RAMs+1
		}
		memories = append(memories, found)
	}
	if len(unclaimed) > 0 { // Else a Yosys that named its cells in a new way would pass unchecked.
		return nil, fmt.Errorf("cannot tell which memory yosys put in the RAM %s", slices.Min(slices.Collect(maps.Keys(unclaimed))))
	}
	return memories, nil
}

// routing is what is known of a finished design.
type routing struct {
	fmaxMHz                       float64
	holdViolated                  bool
	retimed                       string // How fmaxMHz differs from nextpnr's figure, if it does.
	logicCells, blockRAMs, sprams int
}

// readRouting reads what nextpnr left in dir, and printed.
func readRouting(f *device.Family, dir, log string) (*routing, error) {
	var report struct {
		Fmax        map[string]struct{ Achieved float64 }
		Utilization map[string]struct{ Used int }
	}
	if err := readJSON(filepath.Join(dir, timingFile), &report); err != nil {
		return nil, err
	}
	used := report.Utilization
	r := &routing{holdViolated: strings.Contains(log, holdViolation), blockRAMs: used[f.BlockRAM].Used, sprams: used[f.SPRAM].Used}
	for _, name := range f.LogicCells {
		r.logicCells += used[name].Used
	}
	for _, clock := range report.Fmax {
		if r.fmaxMHz == 0 || clock.Achieved < r.fmaxMHz {
			r.fmaxMHz = clock.Achieved
		}
	}
	if r.fmaxMHz <= 0 {
		return nil, fmt.Errorf("%s reported no Fmax, so timing cannot be checked", f.Router.Name)
	}
	if f.Retime == nil {
		return r, nil
	}
	delays, err := os.ReadFile(filepath.Join(dir, device.DelaysFile))
	if err != nil {
		return nil, fmt.Errorf("cannot read the tool's %s: %w", device.DelaysFile, cause(err))
	}
	whole, err := f.Retime(string(delays))
	if err != nil {
		return nil, fmt.Errorf("timing cannot be checked: in %s, %w", device.DelaysFile, err)
	}
	if r.holdViolated = r.holdViolated || whole.HoldViolated; whole.FmaxMHz < r.fmaxMHz-nextDownMHz {
		r.retimed = fmt.Sprintf("nextpnr says %s, but leaves out a longer path from %s", megahertz(r.fmaxMHz), safetext.Line(whole.From.Cell))
	}
	r.fmaxMHz = min(r.fmaxMHz, whole.FmaxMHz)
	return r, nil
}

// holdViolation is nextpnr's phrase, from 0.8, for data that outruns the clock. It is
// not in the report, and --timing-allow-fail makes it a mere warning.
const holdViolation = "Hold/min time violation"

// utilisationLine is a line of nextpnr's table, such as "ICESTORM_LC:  1412/ 1280   110%".
var utilisationLine = regexp.MustCompile(`(\w+):\s+(\d+)/\s*(\d+)\s+\d+%`)

// explainRouting adds the likely cause to a failure of nextpnr.
func (m *Machine) explainRouting(err error, log string) error {
	family, f := m.family(), m.Board.file
	names := map[string]string{family.BlockRAM: "block RAMs", family.SPRAM: "single-port RAMs"}
	for _, name := range family.LogicCells {
		names[name] = "logic cells"
	}
	for _, row := range utilisationLine.FindAllStringSubmatch(log, -1) {
		used, _ := strconv.Atoi(row[2])
		available, _ := strconv.Atoi(row[3])
		if used > available && names[row[1]] != "" {
			return fmt.Errorf("%w\nThe design needs %d %s, and the %s has %d; choose narrower cells or a larger board",
				err, used, names[row[1]], f.Device.Title, available)
		}
	}
	if family.PadPLL && strings.Contains(err.Error(), "PLL") {
		other := boardfile.PLLPad
		if f.PLL == other {
			other = boardfile.PLLCore
		}
		return fmt.Errorf("%w\nFor an oscillator on pin %s, try pll = %q under [clock] in the board file", err, f.Pins.Clock.Site, other)
	}
	return err
}
