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

const (
	kindBlock      = "block"
	kindSinglePort = "single-port"
	kindNone       = "none"
)

// ramKinds sorts the primitives that Yosys can make of a memory.
var ramKinds = map[string]string{
	"SB_RAM40_4K": kindBlock, "DP16KD": kindBlock, "PDPW16KD": kindBlock,
	"SB_SPRAM256KA":   kindSinglePort,
	"TRELLIS_DPR16X4": "distributed",
}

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
func checkMemories(rams []rtl.RAM, netlistPath, log string) ([]Memory, error) {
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
		if kind, isRAM := ramKinds[cell.Type]; isRAM {
			unclaimed[name] = kind
		}
	}
	var memories []Memory
	for _, ram := range rams {
		found, want := Memory{ram.Path, ram.Width, ram.Depth, kindNone, 0}, kindBlock
		if inSPRAM(ram) {
			want = kindSinglePort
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

// routing is what nextpnr reports of a finished design.
type routing struct {
	fmaxMHz                       float64
	logicCells, blockRAMs, sprams int
}

func readRouting(path string, r recipe) (*routing, error) {
	var report struct {
		Fmax        map[string]struct{ Achieved float64 }
		Utilization map[string]struct{ Used int }
	}
	if err := readJSON(path, &report); err != nil {
		return nil, err
	}
	used := report.Utilization
	result := &routing{logicCells: used[r.logicCell].Used, blockRAMs: used[r.blockRAM].Used, sprams: used[r.spram].Used}
	for _, clock := range report.Fmax {
		if result.fmaxMHz == 0 || clock.Achieved < result.fmaxMHz {
			result.fmaxMHz = clock.Achieved
		}
	}
	if result.fmaxMHz <= 0 {
		return nil, fmt.Errorf("%s reported no Fmax, so timing cannot be checked", r.router)
	}
	return result, nil
}

// utilisationLine is a line of nextpnr's table, such as "ICESTORM_LC:  1412/ 1280   110%".
var utilisationLine = regexp.MustCompile(`(\w+):\s+(\d+)/\s*(\d+)\s+\d+%`)

// explainRouting adds the likely cause to a failure of nextpnr.
func (m *Machine) explainRouting(err error, log string) error {
	r, f := m.recipe(), m.Board.file
	names := map[string]string{r.logicCell: "logic cells", r.blockRAM: "block RAMs", r.spram: "single-port RAMs"}
	for _, row := range utilisationLine.FindAllStringSubmatch(log, -1) {
		used, _ := strconv.Atoi(row[2])
		available, _ := strconv.Atoi(row[3])
		if used > available && names[row[1]] != "" {
			return fmt.Errorf("%w\nThe design needs %d %s, and the %s has %d; choose narrower cells or a larger board",
				err, used, names[row[1]], f.Device.Title, available)
		}
	}
	if f.Device.Family == device.ICE40 && strings.Contains(err.Error(), "PLL") {
		other := boardfile.PLLPad
		if f.PLL == other {
			other = boardfile.PLLCore
		}
		return fmt.Errorf("%w\nFor an oscillator on pin %s, try pll = %q under [clock] in the board file", err, f.Pins.Clock.Site, other)
	}
	return err
}
