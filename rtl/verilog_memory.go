package rtl

import (
	"fmt"
	"strings"
)

func (p *printer) declareMemory(mem *Memory) {
	var attributes []string
	if mem.style != "" {
		attributes = append(attributes, fmt.Sprintf("ram_style = %q", mem.style))
	}
	if mem.noCollisions {
		attributes = append(attributes, "no_rw_check")
	}
	if len(attributes) > 0 {
		p.page.line("  (* %s *)", strings.Join(attributes, ", "))
	}
	p.page.row("declaration", "", "  reg", span(mem.width), fmt.Sprintf("%s [0:%d];", mem.name, mem.depth-1))
}

// contents prints what a memory holds at power-on.
func (p *printer) contents(mem *Memory) {
	out := &p.page
	out.gap()
	// Yosys takes time that grows as the square of the statements in one initial block.
	for addr := range mem.given {
		note, word := "", uint64(0)
		if addr < len(mem.init) {
			word = mem.init[addr]
		}
		if mem.note != nil {
			note = mem.note(addr)
		}
		out.row("word", note, fmt.Sprintf("  initial %s[%d]", mem.name, addr), fmt.Sprintf("= %d'h%0*x;", mem.width, (mem.width+3)/4, word))
	}
	if mem.init != nil && mem.given < mem.depth { // So it gets a generate loop, which other tools limit.
		index, label := p.newLabel(mem.name+"_addr"), p.newLabel("fill_"+mem.name)
		out.line("`ifdef YOSYS\n  genvar %s;", index)
		out.line("  generate for (%[1]s = %[2]d; %[1]s < %[3]d; %[1]s = %[1]s + 1) begin : %[4]s", index, mem.given, mem.depth, label)
		out.line("    initial %s[%s] = %s;\n  end endgenerate\n`else", mem.name, index, literal(mem.width, 0))
		p.zeroRest(mem, label)
		out.line("`endif")
	}

	// What hardware leaves unknown is zeroed for simulators only: to synthesis, a read register
	// with an initial value means extra logic, and some RAMs cannot be initialised at all.
	// Yosys warns of the comment, and Quartus does not define the macro.
	out.line("`ifndef SYNTHESIS\n  // synthesis translate_off")
	if mem.init == nil {
		p.zeroRest(mem, p.newLabel("zero_"+mem.name))
	}
	for _, port := range mem.ports {
		out.row("initial", "", "  initial "+port.name, "= "+literal(mem.width, 0)+";")
	}
	out.line("  // synthesis translate_on\n`endif")
}

// longestLoop is the most rounds that synthesis sees in one loop. Quartus stops at 5,000.
const longestLoop = 1024

// zeroRest prints a block that clears the words that Init did not set.
func (p *printer) zeroRest(mem *Memory, label string) {
	out, first, zero := &p.page, mem.given, literal(mem.width, 0)
	i, j := p.newLabel("i"), p.newLabel("j")
	p.all = p.all[:len(p.all)-2] // They are local to the block.
	out.line("  initial begin : %s", label)
	if mem.init == nil || mem.depth-first <= longestLoop {
		out.line("    integer %s;", i)
		out.line("    for (%[1]s = %[2]d; %[1]s < %[3]d; %[1]s = %[1]s + 1) %[4]s[%[1]s] = %[5]s;", i, first, mem.depth, mem.name, zero)
	} else {
		out.line("    integer %s, %s;", i, j)
		out.line("    for (%[1]s = %[2]d; %[1]s < %[3]d; %[1]s = %[1]s + %[4]d)", i, first, mem.depth, longestLoop)
		out.line("      for (%[1]s = %[2]s; %[1]s < %[2]s + %[3]d && %[1]s < %[4]d; %[1]s = %[1]s + 1) %[5]s[%[1]s] = %[6]s;",
			j, i, longestLoop, mem.depth, mem.name, zero)
	}
	out.line("  end")
}

func (p *printer) newLabel(base string) string {
	label := p.newWire(base, 1)
	label.read = 1
	return label.name
}
