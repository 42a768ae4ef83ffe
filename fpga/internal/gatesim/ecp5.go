package gatesim

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/device"
)

//go:embed ecp5_ram.v
var ecp5RAM string

const ecp5PLL = `
module EHXPLLL #(
  parameter CLKI_DIV = 1, CLKFB_DIV = 1, CLKOP_DIV = 8, CLKOP_CPHASE = 0, CLKOP_ENABLE = "", FEEDBK_PATH = ""
) (
  input wire CLKI, CLKFB, RST, STDBY, PLLWAKESYNC, ENCLKOP, PHASESEL0, PHASESEL1, PHASEDIR, PHASESTEP, PHASELOADREG,
  output wire CLKOP, LOCK
);
  wire working = !RST && !STDBY && FEEDBK_PATH == "CLKOP" && CLKOP_ENABLE == "ENABLED";
  pll_stand_in #(.RATIO(1.0 * CLKFB_DIV / CLKI_DIV)) pll (CLKI & working, CLKOP, LOCK);
endmodule
`

// fromSynthesis takes the netlist that Yosys gave to nextpnr. Yosys's models do not
// cover nextpnr's own, whose flip-flops have a second input and whose RAM pins invert.
func (r Run) fromSynthesis(ctx context.Context) (*netlist, error) {
	data, err := os.ReadFile(filepath.Join(r.Build, "netlist.json"))
	if err != nil {
		return nil, err
	}
	if data, err = withoutInternals(data); err != nil {
		return nil, err
	}
	if err := r.write("netlist.json", string(data)); err != nil {
		return nil, err
	}
	// One wire a bit, or Icarus would wake every reader of a bus for each of its bits.
	script := "read_json netlist.json; select bfcpu_top; splitnets; opt_clean -purge; write_verilog -noattr -selected chip.v"
	if _, err := r.run(ctx, "yosys", "-q", "-p", script); err != nil {
		return nil, err
	}
	if err := r.write("stand_ins.v", ecp5RAM+dp16kd()+ecp5PLL); err != nil {
		return nil, err
	}
	models, err := r.models(device.ECP5, "DP16KD")
	return &netlist{append(models, "stand_ins.v", "chip.v"), "bfcpu_top", func(name string, _ boardfile.Pin) string { return name }}, err
}

// withoutInternals drops the notes and the insides of library cells that a new
// Yosys leaves in a netlist, and that an older one refuses to read.
func withoutInternals(data []byte) ([]byte, error) {
	type object = map[string]any
	var file struct {
		Modules map[string]object `json:"modules"`
	}
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, err
	}
	for name, module := range file.Modules {
		cells, _ := module["cells"].(object)
		maps.DeleteFunc(cells, func(_ string, cell any) bool {
			fields, _ := cell.(object)
			return name != "bfcpu_top" || fields["type"] == "$scopeinfo"
		})
	}
	return json.Marshal(file)
}

// dp16kd gathers the primitive's single-bit ports and its 64 initial values for block_ram.
func dp16kd() string {
	series := func(format string, n int) string {
		names := make([]string, n)
		for i := range names {
			names[n-1-i] = fmt.Sprintf(format, i)
		}
		return strings.Join(names, ", ")
	}
	var ports, connections []string
	for _, side := range []string{"A", "B"} {
		address, in, out := series("AD"+side+"%d", 14), series("DI"+side+"%d", 18), series("DO"+side+"%d", 18)
		ports = append(ports, fmt.Sprintf("input wire CLK%s, CE%[1]s, OCE%[1]s, WE%[1]s, RST%[1]s, %s, %s, %s, output wire %s",
			side, series("CS"+side+"%d", 3), address, in, out))
		// A RAM held in reset never answers, so the simulation fails if Yosys comes to use that.
		connections = append(connections, fmt.Sprintf(".enable_%s(CE%s && !RST%[2]s), .write_%[1]s(WE%[2]s), .address_%[1]s({%[3]s}), .in_%[1]s({%[4]s}), .out_%[1]s({%[5]s})",
			strings.ToLower(side), side, address, in, out))
	}
	return fmt.Sprintf(`
module DP16KD (%s);
  parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18, REGMODE_A = "", REGMODE_B = "", WRITEMODE_A = "", WRITEMODE_B = "";
  parameter CLKAMUX = "", CLKBMUX = "", CSDECODE_A = "", CSDECODE_B = "", RESETMODE = "", ASYNC_RESET_RELEASE = "", GSR = "";
  parameter [319:0] %s;
  wire clock = CLKA === 1'b1 || CLKB === 1'b1; // The design has one clock, and an idle port has none.
  block_ram #(DATA_WIDTH_A, DATA_WIDTH_B, {%s}) ram (.clock(clock), %s);
endmodule
`, strings.Join(ports, ", "), series("INITVAL_%02X = 0", 64), series("INITVAL_%02X", 64), strings.Join(connections, ", "))
}
