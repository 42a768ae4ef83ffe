package fpga

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/device"
	"bfcpu/internal/safetext"
	"bfcpu/rtl"
)

// topModule is the outermost module of a board's design.
const topModule = "bfcpu_top"

// WriteVerilog prints the board's whole design. Its top module, bfcpu_top, comes
// last and holds the only vendor primitive, the PLL.
func (m *Machine) WriteVerilog(w io.Writer) error {
	design, err := m.design()
	if err != nil {
		return err
	}
	text, err := m.verilog(design)
	if err != nil {
		return err
	}
	_, err = w.Write(text)
	return err
}

func (m *Machine) verilog(design *rtl.Design) ([]byte, error) {
	var b bytes.Buffer
	if err := design.WriteVerilog(&b); err != nil {
		return nil, err
	}
	var declarations, connections []string
	for i, p := range m.Board.ports() {
		direction := "output"
		if p.input {
			direction = "input "
		}
		declarations = append(declarations, fmt.Sprintf("  %s wire %s", direction, p.name))
		if i > 0 {
			connections = append(connections, fmt.Sprintf("    .%s(%[1]s)", p.name))
		}
	}
	fmt.Fprintf(&b, "\n`line %d \"%s.v\" 0\n", bytes.Count(b.Bytes(), []byte("\n"))+3, topModule)
	fmt.Fprintf(&b, "// Board: %s (%s)\n", safetext.Comment(m.Board.Title()), m.Board.Device())
	fmt.Fprintf(&b, "// Clock: %s, from an oscillator of %s\n", megahertz(m.clock.MHz), megahertz(m.clock.InMHz))
	fmt.Fprintf(&b, "// UART:  %d baud\n", m.Baud())
	fmt.Fprintf(&b, "module %s (\n%s\n);\n  wire clk, locked;\n\n", topModule, strings.Join(declarations, ",\n"))
	b.WriteString(m.clockSource())
	fmt.Fprintf(&b, "\n  %s board (\n    .clk(clk),\n    .rst(~locked),\n%s\n  );\nendmodule\n", design.Name(), strings.Join(connections, ",\n"))
	return b.Bytes(), nil
}

// clockSource is the Verilog that makes clk and locked from the oscillator.
func (m *Machine) clockSource() string {
	c := m.clock
	switch {
	case !c.UsesPLL():
		return "  assign clk    = oscillator;\n  assign locked = 1'b1;\n"
	case m.Board.file.Device.Family == device.ECP5:
		return fmt.Sprintf(ecp5PLL, c.InMHz, roundTo(c.MHz, 6), c.Reference, c.Feedback, c.Output, (c.Output-1)/2)
	}
	primitive, input := "SB_PLL40_CORE", "REFERENCECLK"
	if m.Board.file.PLL == boardfile.PLLPad {
		primitive, input = "SB_PLL40_PAD", "PACKAGEPIN"
	}
	divr, divf, divq, filter := c.ICE40Fields()
	return fmt.Sprintf(ice40PLL, primitive, divr, divf, divq, filter, input)
}

const ice40PLL = `  %s #(
    .FEEDBACK_PATH("SIMPLE"),
    .DIVR(4'd%d),
    .DIVF(7'd%d),
    .DIVQ(3'd%d),
    .FILTER_RANGE(3'd%d)
  ) pll (
    .%s(oscillator),
    .RESETB(1'b1),
    .BYPASS(1'b0),
    .PLLOUTGLOBAL(clk),
    .LOCK(locked)
  );
`

// The last four attributes set the loop filter, which nextpnr would otherwise leave at zero.
const ecp5PLL = `  (* FREQUENCY_PIN_CLKI = "%g", FREQUENCY_PIN_CLKOP = "%g",
     ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
  EHXPLLL #(
    .FEEDBK_PATH("CLKOP"),
    .CLKI_DIV(%d),
    .CLKFB_DIV(%d),
    .CLKOP_DIV(%d),
    .CLKOP_CPHASE(%d),
    .CLKOP_ENABLE("ENABLED")
  ) pll (
    .CLKI(oscillator),
    .CLKFB(clk),
    .RST(1'b0),
    .STDBY(1'b0),
    .PLLWAKESYNC(1'b0),
    .ENCLKOP(1'b0),
    .PHASESEL0(1'b0),
    .PHASESEL1(1'b0),
    .PHASEDIR(1'b1),
    .PHASESTEP(1'b1),
    .PHASELOADREG(1'b1),
    .CLKOP(clk),
    .LOCK(locked)
  );
`

// constraints is the pin file for nextpnr: a PCF for an iCE40, an LPF for an ECP5.
// Everything in it but the comment was checked when the board was read.
func (m *Machine) constraints() []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "# Pins of %s\n", safetext.Comment(m.Board.Title()))
	ports := m.Board.ports()
	if m.Board.file.Device.Family == device.ECP5 {
		for _, p := range ports {
			fmt.Fprintf(&b, "LOCATE COMP %q SITE %q;\n", p.name, p.pin.Site)
			fmt.Fprintf(&b, "IOBUF PORT %q IO_TYPE=%s PULLMODE=%s;\n", p.name, p.pin.Standard, p.pull)
		}
		fmt.Fprintf(&b, "FREQUENCY PORT %q %g MHZ;\n", ports[0].name, m.clock.InMHz)
		return b.Bytes()
	}
	for _, p := range ports {
		option := ""
		if p.pull == pullUp { // An iCE40 has no pull-downs.
			option = "-pullup yes "
		}
		fmt.Fprintf(&b, "set_io %s%s %s\n", option, p.name, p.pin.Site)
	}
	fmt.Fprintf(&b, "set_frequency %s %g\n", ports[0].name, m.clock.InMHz)
	return b.Bytes()
}
