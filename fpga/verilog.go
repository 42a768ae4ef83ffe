package fpga

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"bfcpu/internal/files/safetext"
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
		if p.Input {
			direction = "input "
		}
		declarations = append(declarations, fmt.Sprintf("  %s wire %s", direction, p.Name))
		if i > 0 {
			connections = append(connections, fmt.Sprintf("    .%s(%[1]s)", p.Name))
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
	if !m.clock.UsesPLL() {
		return "  assign clk    = oscillator;\n  assign locked = 1'b1;\n"
	}
	return m.family().PLL(m.target())
}
