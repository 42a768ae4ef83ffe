package gatesim

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"bfcpu/fpga/internal/device"
	"bfcpu/fpga/internal/tool"
)

//go:embed ice40_ram.v
var ice40RAM string

// ice40PLL stands in for either primitive, by the name and the input that fill it in.
const ice40PLL = `
module %s #(
  parameter DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0, FEEDBACK_PATH = "", PLLOUT_SELECT = "",
  parameter DELAY_ADJUSTMENT_MODE_FEEDBACK = "", DELAY_ADJUSTMENT_MODE_RELATIVE = "", SHIFTREG_DIV_MODE = 0,
  parameter FDA_FEEDBACK = 0, FDA_RELATIVE = 0, ENABLE_ICEGATE = 0, TEST_MODE = 0
) (
  input wire %[2]s, RESETB, BYPASS, EXTFEEDBACK, LATCHINPUTVALUE, SDI, SCLK, input wire [7:0] DYNAMICDELAY,
  output wire PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO
);
  wire working = RESETB && !BYPASS && FEEDBACK_PATH == "SIMPLE";
  pll_stand_in #(DIVR + 1, DIVF + 1, 1 << DIVQ, 10, 533, 1066) pll (%[2]s & working, PLLOUTCORE, LOCK);
  assign PLLOUTGLOBAL = PLLOUTCORE;
endmodule
`

var (
	moduleHeader    = regexp.MustCompile(`module chip \(.*\);`)
	portDeclaration = regexp.MustCompile(`\w+ pin_\w+`)
	pinName         = regexp.MustCompile(`pin_\w+`)
	padInput        = regexp.MustCompile(`\.PACKAGEPIN\(\w+\)`)
	enabledFlipFlop = regexp.MustCompile(`if \((\w+)\) (\w+) +<= (.*);`)
)

// fromICE40 decompiles the file that would be flashed. Its ports are the
// package's pin numbers, so nothing is taken from the build's constraints.
func (r Run) fromICE40(ctx context.Context) (*netlist, error) {
	bitstream, err := filepath.Abs(filepath.Join(r.Build, "bfcpu.bin"))
	if err != nil {
		return nil, err
	}
	if _, err := r.run(ctx, "iceunpack", bitstream, "chip.asc"); err != nil {
		return nil, err
	}
	text, err := r.run(ctx, "icebox_vlog", "-l", "-d", r.Board.Package, "chip.asc")
	if err != nil {
		return nil, err
	}
	header := moduleHeader.FindString(text)
	ports := portDeclaration.FindAllString(header, -1)
	// icebox_vlog leaves out the wire from a PLL's own pad, and the single-port RAMs.
	if clock := "pin_" + r.Board.Pins.Clock.Site; padInput.MatchString(text) {
		text, ports = padInput.ReplaceAllString(text, ".PACKAGEPIN("+clock+")"), append(ports, "input "+clock)
	}
	// It also declares each port again as a net, which only this older form of header allows.
	names := pinName.FindAllString(strings.Join(ports, " "), -1)
	text = strings.Replace(text, header, fmt.Sprintf("module chip (%s);\n%s;", strings.Join(names, ", "), strings.Join(ports, ";\n")), 1)
	if r.Board.Device.SPRAMs > 0 {
		rams, err := singlePortRAMs(text)
		if err != nil {
			return nil, err
		}
		text = strings.Replace(text, "\nendmodule", rams+"\nendmodule", 1)
	}
	text = enabledFlipFlop.ReplaceAllString(text, "$2 <= $1 ? ($3) : $2;") // An if would take an unknown enable for false.
	text += fmt.Sprintf(ice40PLL, "SB_PLL40_CORE", "REFERENCECLK") + fmt.Sprintf(ice40PLL, "SB_PLL40_PAD", "PACKAGEPIN") + ice40RAM
	if err := r.write("chip.v", text); err != nil {
		return nil, err
	}
	models, err := r.models("SB_PLL40_CORE", "SB_PLL40_PAD", "SB_RAM40_4K")
	return &netlist{append(models, "chip.v"), "chip", func(_ string, pin device.Pin) string {
		if name := "pin_" + pin.Site; slices.Contains(names, name) {
			return name
		}
		return ""
	}}, err
}

var (
	netDeclaration = regexp.MustCompile(`^(?:wire|reg) (\w+)`)
	netSegment     = regexp.MustCompile(`^// \((\d+), (\d+), '(.*)'\)`)
)

// segmentNets reads icebox_vlog's comments, which list the wire segments of each net, as "X Y NAME".
func segmentNets(verilog string) map[string]string {
	nets, net := map[string]string{}, ""
	for line := range strings.Lines(verilog) {
		if m := netDeclaration.FindStringSubmatch(line); m != nil {
			net = m[1]
		} else if m := netSegment.FindStringSubmatch(line); m != nil {
			nets[strings.Join(m[1:], " ")] = net
		}
	}
	return nets
}

// singlePortRAMs instantiates the UP5K's big RAMs. The chip database says at which
// segment each of their pins lies. An input that nothing is routed to is low.
func singlePortRAMs(verilog string) (string, error) {
	path, err := shared("iceunpack", "fpga-icestorm/chipdb/chipdb-5k.txt", "icebox/chipdb-5k.txt")
	if err != nil {
		return "", err
	}
	database, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	nets := segmentNets(verilog)
	widths := map[string]int{"ADDRESS": 14, "DATAIN": 16, "DATAOUT": 16, "MASKWREN": 4,
		"WREN": 1, "CHIPSELECT": 1, "CLOCK": 1, "STANDBY": 1, "SLEEP": 1, "POWEROFF": 1}
	var b strings.Builder
	for i, cell := range regexp.MustCompile(`\.extra_cell [ \d]+SPRAM\n((?:.+\n)+)`).FindAllSubmatch(database, -1) {
		pins := map[string]string{}
		for line := range strings.Lines(string(cell[1])) {
			pin, segment, _ := strings.Cut(strings.TrimSpace(line), " ")
			pins[pin] = nets[segment]
		}
		var connections []string
		for _, port := range slices.Sorted(maps.Keys(widths)) {
			bits := make([]string, widths[port])
			for bit := range bits {
				net := pins[port] + pins[fmt.Sprintf("%s_%d", port, bit)]
				if net == "" && port == "DATAOUT" {
					net = fmt.Sprintf("spram%d_open_%d", i, bit)
					fmt.Fprintf(&b, "wire %s;\n", net)
				}
				bits[len(bits)-1-bit] = cmp.Or(net, low)
			}
			connections = append(connections, fmt.Sprintf(".%s({%s})", port, strings.Join(bits, ", ")))
		}
		fmt.Fprintf(&b, "SB_SPRAM256KA spram%d (%s);\n", i, strings.Join(connections, ", "))
	}
	return b.String(), nil
}

// shared finds a file that was installed with a program, under one of the usual names for its folder.
func shared(program string, paths ...string) (string, error) {
	t, err := tool.Find(program, tool.Native)
	if err != nil {
		return "", err
	}
	for _, path := range paths {
		path = filepath.Join(filepath.Dir(t.Path), "..", "share", path)
		if _, err := os.Stat(path); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s was installed without %s", program, paths[0])
}

// models is Yosys's file of iCE40 cells, with the modules for which there are stand-ins renamed out of the way.
func (r Run) models(replaced ...string) (args []string, err error) {
	path, err := shared("yosys", filepath.Join("yosys", "ice40", "cells_sim.v"))
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text := string(data)
	for _, name := range replaced {
		text = strings.ReplaceAll(text, "module "+name, "module yosys_"+name)
	}
	return []string{"-DNO_ICE40_DEFAULT_ASSIGNMENTS", "-I" + filepath.Dir(path), "cells.v"}, r.write("cells.v", text)
}
