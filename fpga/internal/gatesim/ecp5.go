package gatesim

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"bfcpu/fpga/internal/device"
)

// fromECP5 takes nextpnr's netlist, whose ports are the package's pins. ecpunpack gives none.
func (r Run) fromECP5(context.Context) (*netlist, error) {
	return r.fromRouting(ecp5Cell, func(_ string, pin device.Pin) string { return "pin_" + pin.Site })
}

func ecp5Cell(c *chip, x cell) {
	switch x.Type {
	case "TRELLIS_COMB":
		ecp5LUT(c, x)
	case "TRELLIS_FF":
		if x.text("SRMODE", "LSR_OVER_CE") != "LSR_OVER_CE" || x.text("LSRMODE", "LSR") != "LSR" || x.text("CLKMUX", "CLK") != "CLK" {
			c.unsupported("a flip-flop with %v", x.Parameters)
		}
		enable, reset := high, low
		if x.text("CEMUX", "1") != "1" {
			enable = ecp5Pin(x, "CE")
		}
		if x.has("LSR") {
			reset = ecp5Pin(x, "LSR")
		}
		d := map[string]string{"0": "M", "1": "DI"}[x.text("SD", "0")]
		value := map[string]string{"RESET": low, "SET": high}[x.text("REGSET", "RESET")]
		c.flipFlop(x.net("Q", ""), x.net("CLK", ""), x.input(d), enable, reset, value)
	case "TRELLIS_IO":
		direction := strings.ToLower(x.text("DIR", ""))
		c.pad("pin_"+x.Attributes["LOC"], direction, x.net(map[string]string{"input": "O", "output": "I"}[direction], ""))
	case "DCCA":
		c.assign(x, "CLKO", x.input("CLKI"))
	case "DP16KD":
		ecp5RAM(c, x)
	case "EHXPLLL":
		ecp5PLL(c, x)
	default:
		c.unsupported("a %s", x.Type)
	}
}

// ecp5Pin is an input after the multiplexer that can invert it or make it a constant.
// The bitstream ties off each of these that is not routed, so none is open.
func ecp5Pin(x cell, port string) string {
	switch mux := x.text(port+"MUX", ""); {
	case mux == "INV":
		return "!" + x.net(port, high)
	case mux == "0", mux == "" && !x.has(port) && !strings.Contains(port, "CE"):
		return low
	}
	return x.net(port, high)
}

func ecp5LUT(c *chip, x cell) {
	table, mode, in := x.number("INITVAL", 0), x.text("MODE", "LOGIC"), x.input
	if mode == "CCU2" { // nextpnr gives an adder a constant 1 by having the bitstream tie the input high.
		in = func(port string) string { return x.net(port, high) }
	}
	f, carry := lookUp(table, in("D"), in("C"), in("B"), in("A")), x.input("FCI")
	switch {
	case mode == "LOGIC":
	case mode != "CCU2":
		c.unsupported("a LUT in mode %s", mode)
	case x.text("CCU2_INJECT1", "YES") == "YES":
		c.assign(x, "FCO", f+" & "+carry)
	default:
		c.assign(x, "FCO", fmt.Sprintf("%s ? %s : %s", f, carry, lookUp(table, in("B"), in("A"))))
		f += " ^ " + carry
	}
	c.assign(x, "F", f)
	c.assign(x, "OFX", fmt.Sprintf("%s ? %s : %s", x.input("M"), x.net("FXB", x.input("F1")), x.net("FXA", f)))
}

func ecp5RAM(c *chip, x cell) {
	in := func(port string) string { return ecp5Pin(x, port) }
	side := func(s string) ramPort {
		if x.text("REGMODE_"+s, "NOREG") != "NOREG" {
			c.unsupported("a RAM's output register")
		}
		selected := fmt.Sprintf("{%s} == 3'b%s", series("CS"+s, 3, in), strings.TrimPrefix(x.text("CSDECODE_"+s, "000"), "0b"))
		return ramPort{
			width:  x.number("DATA_WIDTH_"+s, 18),
			mode:   slices.Index([]string{"NORMAL", "WRITETHROUGH", "READBEFOREWRITE"}, x.text("WRITEMODE_"+s, "NORMAL")),
			enable: in("CE"+s) + " && " + selected, write: in("WE" + s), doubt: in("RST" + s),
			address: series("AD"+s, 14, in), in: series("DI"+s, 18, in),
			out: series("DO"+s, 18, func(port string) string { return x.net(port, "") }),
		}
	}
	a, b := side("A"), side("B")
	// At 36 bits A writes and B reads, each with the data pins of both.
	if a.width == 36 {
		a.in = b.in + ", " + a.in
	}
	if b.width == 36 {
		a.out, b.out = "", b.out+", "+a.out
	}
	// The design has one clock, and an idle port has none.
	c.ram(cmp.Or(x.net("CLKA", ""), x.net("CLKB", "")), x.rows("INITVAL_", 20, func(row string) string { return row[2:] }), a, b)
}

// ecp5PLL locks only if its first output comes back to it, and its second is then the clock.
func ecp5PLL(c *chip, x cell) {
	if x.text("FEEDBK_PATH", "") != "CLKOP" || x.net("CLKFB", "") != x.net("CLKOP", "none") ||
		x.text("CLKOP_ENABLE", "") != "ENABLED" || x.text("CLKOS_ENABLE", "") != "ENABLED" {
		c.unsupported("a PLL with %v", x.Parameters)
	}
	fmt.Fprintf(&c.body, "  pll_stand_in #(%d, %d, %d, 10, 400, 800) pll (%s & !%s & !%s, %s, %s);\n",
		x.number("CLKI_DIV", 1), x.number("CLKFB_DIV", 1)*x.number("CLKOP_DIV", 8), x.number("CLKOS_DIV", 8),
		x.input("CLKI"), x.input("RST"), x.input("STDBY"), x.net("CLKOS", ""), x.net("LOCK", ""))
}
