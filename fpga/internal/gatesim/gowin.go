package gatesim

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"bfcpu/fpga/internal/device"
)

// fromGowin takes nextpnr's netlist, which is the packer's input. gowin_unpack drops the contents of the RAMs.
func (r Run) fromGowin(context.Context) (*netlist, error) {
	return r.fromRouting(gowinCell, func(name string, _ device.Pin) string { return name })
}

func gowinCell(c *chip, x cell) {
	switch x.Type {
	case "LUT4":
		c.assign(x, "F", gowinLUT(x, x.number("INIT", 0)))
	case "LUT1", "LUT2", "LUT3":
		c.unsupported("a %s, which nextpnr does not time", x.Type)
	case "ALU":
		gowinALU(c, x)
	case "DFF", "DFFE":
		gowinFlipFlop(c, x, low, low)
	case "DFFR", "DFFRE":
		gowinFlipFlop(c, x, x.input("RESET"), low)
	case "DFFS", "DFFSE":
		gowinFlipFlop(c, x, x.input("SET"), high)
	case "IBUF", "OBUF", "BUFG":
		c.assign(x, "O", x.input("I"))
	case "GOWIN_VCC":
		c.assign(x, "V", high)
	case "GOWIN_GND":
		c.assign(x, "G", low)
	case "GSR", "PINCFG":
	case "SP", "SDP", "DP":
		gowinRAM(c, x)
	case "rPLL":
		vco := map[string]string{"GW1N-9C": "400, 1200", "GW2A-18C": "500, 1250"}[x.text("DEVICE", "")]
		output := x.number("ODIV_SEL", 8)
		fmt.Fprintf(&c.body, "  pll_stand_in #(%d, %d, %d, 3, %s) pll (%s & !%s & !%s, %s, %s);\n",
			x.number("IDIV_SEL", 0)+1, (x.number("FBDIV_SEL", 0)+1)*output, output, vco,
			x.input("CLKIN"), x.input("RESET"), x.input("RESET_P"), x.net("CLKOUT", ""), x.net("LOCK", ""))
	default:
		c.unsupported("a %s", x.Type)
	}
}

func gowinFlipFlop(c *chip, x cell, reset, resetValue string) {
	enable := high
	if strings.HasSuffix(x.Type, "E") {
		enable = x.input("CE")
	}
	c.flipFlop(x.net("Q", ""), x.net("CLK", ""), x.input("D"), enable, reset, resetValue)
}

func gowinLUT(x cell, table int) string {
	return lookUp(table, x.input("I3"), x.input("I2"), x.input("I1"), x.input("I0"))
}

// gowinALU is a LUT that says whether the carry passes. If not, its first four bits give the carry.
// The first cell of a chain has no carry in the netlist, but on the die it has that of the next tile.
func gowinALU(c *chip, x cell) {
	const addOrSubtract = 2
	table, known := map[string]int{"C2L": 0x0000, "ONE2C": 0x000f}[x.text("ALU_MODE", "")]
	if x.number("ALU_MODE", 0) == addOrSubtract {
		table, known = 0x609a, true
	}
	if table = x.number("RAW_ALU_LUT", table); !known && x.text("RAW_ALU_LUT", "") == "" {
		c.unsupported("an ALU with %v", x.Parameters)
	}
	passes, carry := gowinLUT(x, table), x.input("CIN")
	c.assign(x, "SUM", passes+" ^ "+carry)
	c.assign(x, "COUT", fmt.Sprintf("%s ? %s : %s", passes, carry, lookUp(table, x.input("I1"), x.input("I0"))))
}

func gowinRAM(c *chip, x cell) {
	in := x.input
	data := func(stem string, n int) string {
		return series(stem, n, func(port string) string { return x.net(port, "") })
	}
	// side takes the endings of a port's pins and of its parameters.
	side := func(s, n string) ramPort {
		p := ramPort{
			width: x.number("BIT_WIDTH"+n, 0), mode: x.number("WRITE_MODE"+strings.TrimPrefix(n, "_"), 0),
			enable: fmt.Sprintf("%s && {%s} == %d", in("CE"+s), series("BLKSEL"+s, 3, in), x.number("BLK_SEL"+n, 0)),
			// With no output register OCE should do nothing, but a real RAM needs it to follow CE.
			doubt: fmt.Sprintf("%s || %s != %s", in("RESET"+s), in("OCE"+s), in("CE"+s)),
			write: in("WRE" + s), address: series("AD"+s, 14, in), in: series("DI"+s, 36, in), out: data("DO"+s, 36),
		}
		if p.width%8 == 0 || x.number("READ_MODE"+strings.TrimPrefix(n, "_"), 0) != 0 {
			c.unsupported("a RAM of %d bits, or with an output register", p.width)
		}
		return p
	}
	var a, b ramPort
	switch x.Type {
	case "SP":
		a, b = side("", ""), ramPort{width: 18}
	case "SDP":
		a, b = side("A", "_0"), side("B", "_1")
		a.write, a.in, b.write, b.out = high, series("DI", 36, in), "", data("DO", 36)
	default:
		a, b = side("A", "_0"), side("B", "_1")
	}
	rows := x.rows("INIT_RAM_", 16, func(row string) string { return "x" + row[:8] + "x" + row[8:] })
	if x.Attributes["BSRAM_SUBTYPE"] == "X9" {
		rows = x.rows("INIT_RAM_", 18, strings.Clone)
	}
	c.ram(cmp.Or(x.net("CLK", ""), x.net("CLKA", "")), rows, a, b)
}
