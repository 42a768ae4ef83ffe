package device

import (
	"encoding/json"
	"maps"
	"strings"

	"bfcpu/fpga/internal/sdf"
)

// nextpnr 0.11 drops every path that meets one of these:
//
//   - a LUT1, LUT2 or LUT3;
//   - the address or the output of port B of a dual-port RAM, where Yosys puts the reads;
//   - a LUT that nextpnr itself adds in front of a flip-flop.
//
// gowinMend lets the placer see the paths that matter, and gowinRetime counts them all.

// gowinMend makes each small LUT the LUT4 that it is on the die, and turns each dual-port RAM round.
// It also ties each RAM's output enable to its clock enable. Yosys ties it high, and a real
// RAM's output can then change while it should hold.
func gowinMend(netlist []byte, top string) ([]byte, error) {
	type object = map[string]any
	var file struct {
		Modules map[string]object `json:"modules"`
	}
	if err := json.Unmarshal(netlist, &file); err != nil {
		return nil, err
	}
	cells, _ := file.Modules[top]["cells"].(object)
	for _, c := range cells {
		cell, _ := c.(object)
		parameters, _ := cell["parameters"].(object)
		connections, _ := cell["connections"].(object)
		switch cell["type"] {
		case "LUT1", "LUT2", "LUT3":
			if table, _ := parameters["INIT"].(string); table != "" {
				cell["type"], parameters["INIT"] = "LUT4", strings.Repeat(table, 16/len(table))
			}
		case "SP", "SPX9":
			connections["OCE"] = connections["CE"]
		case "SDPB", "SDPX9B":
			connections["OCE"] = connections["CEB"]
		case "DPB", "DPX9B":
			connections["OCEA"], connections["OCEB"] = connections["CEA"], connections["CEB"]
			for _, field := range []string{"parameters", "connections", "port_directions"} {
				named, _ := cell[field].(object)
				turned := object{}
				for name, value := range named {
					turned[otherSide.Replace(name)] = value
				}
				cell[field] = turned
			}
		}
	}
	return json.Marshal(file)
}

// otherSide turns the name of a dual-port RAM's pin or parameter into its twin's.
var otherSide = func() *strings.Replacer {
	var pairs []string
	for _, stem := range []string{"AD", "DI", "DO", "CLK", "CE", "WRE", "RESET", "BLKSEL"} {
		pairs = append(pairs, stem+"A", stem+"B", stem+"B", stem+"A")
	}
	for _, stem := range []string{"READ_MODE", "WRITE_MODE", "BIT_WIDTH_", "BLK_SEL_"} {
		pairs = append(pairs, stem+"0", stem+"1", stem+"1", stem+"0")
	}
	return strings.NewReplacer(pairs...)
}()

// gowinRetime gives a dual-port RAM's port B the delays of port A. The added LUTs get those of any other.
func gowinRetime(delays string) (sdf.Timing, error) {
	design := sdf.Parse(delays)
	ram := design.Models["DP"]
	for arc, delay := range maps.Clone(ram.Arcs) {
		twin := sdf.Arc{From: otherSide.Replace(arc.From), To: otherSide.Replace(arc.To)}
		if _, known := ram.Arcs[twin]; !known {
			ram.Arcs[twin] = delay
		}
	}
	for port, check := range maps.Clone(ram.Checks) {
		if _, known := ram.Checks[otherSide.Replace(port)]; !known {
			check.Clock = otherSide.Replace(check.Clock)
			ram.Checks[otherSide.Replace(port)] = check
		}
	}
	return design.Analyse("IBUF", "OBUF", "rPLL", "BUFG", "GOWIN_VCC", "GOWIN_GND")
}
