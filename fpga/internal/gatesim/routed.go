package gatesim

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"bfcpu/fpga/internal/device"
)

//go:embed block_ram.v
var blockRAM string

// cell is one of nextpnr's, placed and routed.
type cell struct {
	Type                   string
	Parameters, Attributes map[string]string
	Connections            map[string][]int
}

// net names what is on a port, or else gives the fallback.
func (c cell) net(port, fallback string) string {
	if bits := c.Connections[port]; len(bits) > 0 {
		return fmt.Sprint("n", bits[0])
	}
	return fallback
}

// The levels of a bit. bench.v says what unknown is.
const (
	low     = "1'b0"
	high    = "1'b1"
	unknown = "bench.unknown[0]"
)

// input names what is on a port, which is unknown if nothing is routed to it.
func (c cell) input(port string) string { return c.net(port, unknown) }

func (c cell) has(port string) bool { return len(c.Connections[port]) > 0 }

// text is a parameter. JSON has a space after a string that could be taken for bits.
func (c cell) text(name, fallback string) string {
	return cmp.Or(strings.TrimSpace(c.Parameters[name]), fallback)
}

func (c cell) number(name string, fallback int) int {
	if n, err := strconv.ParseInt(c.Parameters[name], 2, 64); err == nil {
		return int(n)
	}
	return fallback
}

// series lists pin for the ports stem0 to stem(n-1), highest first.
func series(stem string, n int, pin func(port string) string) string {
	pins := make([]string, n)
	for i := range pins {
		pins[n-1-i] = pin(fmt.Sprint(stem, i))
	}
	return strings.Join(pins, ", ")
}

// chip is nextpnr's netlist on its way to being a Verilog module.
type chip struct {
	Run
	pins      map[string]string // The direction of each of the module's ports.
	registers map[string]string // Each one's first value.
	clocked   map[string]string // The statements for each clock.
	body      strings.Builder
	rams      int
	err       error
}

func (c *chip) unsupported(format string, args ...any) {
	c.err = cmp.Or(c.err, fmt.Errorf("there is no model of "+format, args...))
}

func (c *chip) assign(to cell, port, value string) {
	if to.has(port) {
		fmt.Fprintf(&c.body, "  assign %s = %s;\n", to.net(port, ""), value)
	}
}

// pad wires a net to a port of the module.
func (c *chip) pad(name, direction, net string) {
	to, from := net, name
	if c.pins[name] = direction; direction == "output" {
		to, from = name, net
	}
	if net != "" {
		fmt.Fprintf(&c.body, "  assign %s = %s;\n", to, from)
	}
}

// lookUp is the bit of a table that the inputs choose, highest first. It is a tree of
// multiplexers, so an unknown input makes it unknown only if that input matters.
func lookUp(table int, inputs ...string) string {
	if len(inputs) == 0 {
		return []string{low, high}[table&1]
	}
	rest := inputs[1:]
	ifHigh, ifLow := lookUp(table>>(1<<len(rest)), rest...), lookUp(table, rest...)
	if ifHigh == ifLow {
		return ifLow
	}
	return fmt.Sprintf("(%s ? %s : %s)", inputs[0], ifHigh, ifLow)
}

// flipFlop starts at the value that its reset, which overrides its enable, gives it.
// It has no if statement, which would take an unknown condition for false.
func (c *chip) flipFlop(q, clock, d, enable, reset, resetValue string) {
	c.registers[q] = resetValue
	c.clocked[clock] += fmt.Sprintf("    %s <= %s ? %s : %s ? %s : %[1]s;\n", q, reset, resetValue, enable, d)
}

// ramPort is one side of a block_ram, as Verilog expressions.
type ramPort struct {
	width, mode                            int
	enable, write, doubt, address, in, out string
}

// ram takes its contents as 1024 rows, each of 18 binary digits or x.
func (c *chip) ram(clock string, rows []string, a, b ramPort) {
	c.rams++
	name := fmt.Sprint("ram", c.rams)
	bits, noise := []byte(strings.Join(rows, "\n")+"\n"), rand.NewPCG(1, uint64(c.rams))
	for i, digit := range bits {
		if digit == 'x' && c.Verilator { // It cannot read an x.
			bits[i] = "01"[noise.Uint64()%2]
		}
	}
	c.err = cmp.Or(c.err, c.write(name+".bits", string(bits)))
	fmt.Fprintf(&c.body, "  block_ram #(%q, %d, %d, %d, %d) %s (.clock(%s)", name+".bits", a.width, b.width, a.mode, b.mode, name, clock)
	for i, p := range []ramPort{a, b} {
		fmt.Fprintf(&c.body, ",\n    .enable_%c(%s), .write_%[1]c(%[3]s), .doubt_%[1]c(%[4]s),"+
			" .address_%[1]c({%[5]s}), .in_%[1]c(36'({%[6]s})), .out_%[1]c(%[7]s_%[1]c)",
			'a'+i, cmp.Or(p.enable, low), cmp.Or(p.write, low), cmp.Or(p.doubt, low), cmp.Or(p.address, "14'd0"), cmp.Or(p.in, low), name)
	}
	c.body.WriteString(");\n")
	for i, p := range []ramPort{a, b} {
		for bit, net := range slices.Backward(strings.Split(p.out, ", ")) {
			if net != "" {
				fmt.Fprintf(&c.body, "  assign %s = %s_%c[%d];\n", net, name, 'a'+i, strings.Count(p.out, ",")-bit)
			}
		}
	}
}

// rows cuts the 64 parameters that hold a RAM's contents into 16 rows each, and gives each to row.
func (c cell) rows(stem string, rowBits int, row func(digits string) string) (rows []string) {
	for i := range 64 {
		digits := strings.Repeat("x", 16*rowBits) + c.text(fmt.Sprintf("%s%02X", stem, i), "")
		for end := len(digits); len(rows) < 16*(i+1); end -= rowBits {
			rows = append(rows, row(digits[end-rowBits:end]))
		}
	}
	return rows
}

// fromRouting turns nextpnr's netlist into Verilog, with model for each of its cells.
func (r Run) fromRouting(model func(*chip, cell), port func(name string, pin device.Pin) string) (*netlist, error) {
	var file struct {
		Modules map[string]struct {
			Cells map[string]cell
			Ports map[string]struct {
				Direction string
				Bits      []int
			}
		}
	}
	data, err := os.ReadFile(filepath.Join(r.Build, device.PlacedFile))
	if err = cmp.Or(err, json.Unmarshal(data, &file)); err != nil {
		return nil, err
	}
	top, ok := file.Modules["top"]
	if !ok {
		return nil, errors.New("nextpnr's netlist has no module named top")
	}
	c := &chip{Run: r, pins: map[string]string{}, registers: map[string]string{}, clocked: map[string]string{}}
	nets := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(top.Cells)) {
		model(c, top.Cells[name])
		for port := range top.Cells[name].Connections {
			nets[top.Cells[name].net(port, "")] = true
		}
	}
	if len(c.pins) == 0 { // The cells did not say where they are on the package.
		for _, name := range slices.Sorted(maps.Keys(top.Ports)) {
			c.pad(name, top.Ports[name].Direction, fmt.Sprint("n", top.Ports[name].Bits[0]))
		}
	}
	err = cmp.Or(c.err, r.write("chip.v", c.verilog(nets)+blockRAM))
	return &netlist{[]string{"chip.v"}, "chip", func(name string, pin device.Pin) string {
		if name = port(name, pin); c.pins[name] != "" {
			return name
		}
		return ""
	}}, err
}

func (c *chip) verilog(nets map[string]bool) string {
	var b strings.Builder
	var ports []string
	for _, name := range slices.Sorted(maps.Keys(c.pins)) {
		ports = append(ports, c.pins[name]+" wire "+name)
	}
	fmt.Fprintf(&b, "`timescale 1ns / 1ps\nmodule chip (%s);\n", strings.Join(ports, ", "))
	for i := range c.rams {
		fmt.Fprintf(&b, "  wire [35:0] ram%d_a, ram%[1]d_b;\n", i+1)
	}
	for _, net := range slices.Sorted(maps.Keys(nets)) {
		if first, ok := c.registers[net]; ok {
			fmt.Fprintf(&b, "  reg %s = %s;\n", net, first)
		} else if net != "" {
			fmt.Fprintf(&b, "  wire %s;\n", net)
		}
	}
	b.WriteString(c.body.String())
	for _, clock := range slices.Sorted(maps.Keys(c.clocked)) {
		fmt.Fprintf(&b, "  always @(posedge %s) begin\n%s  end\n", clock, c.clocked[clock])
	}
	return b.String() + "endmodule\n"
}
