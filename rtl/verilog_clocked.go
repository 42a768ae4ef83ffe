package rtl

import (
	"fmt"
	"strings"
)

// always prints a section's clocked statements. Resets come last, where they
// override the rest and leave the registers that have none alone.
func (p *printer) always(s *section) {
	resets := &block{}
	for _, n := range p.m.nets {
		if n.resets && n.clockedIn == s {
			resets.statements = append(resets.statements, next{n, n.init})
		}
	}
	var body page
	p.statements(&body, &s.clocked, "    ")
	p.chain(&body, []arm{{condition: p.m.rst.self, body: resets}}, "    ")
	if text := body.String(); text != "" {
		p.page.gap()
		p.page.line("  always @(posedge clk) begin\n%s  end", text)
	}
}

func (p *printer) statements(out *page, b *block, indent string) {
	for _, statement := range b.statements {
		c, isChoice := statement.(*choice)
		switch {
		case !isChoice:
			target, value := p.transfer(statement)
			out.row(indent, "", indent+target, value)
		case c.subject != nil:
			p.cases(out, c, indent)
		default:
			p.chain(out, c.arms, indent)
		}
	}
}

// transfer prints the two sides of a next or a store.
func (p *printer) transfer(statement any) (target, value string) {
	switch s := statement.(type) {
	case next:
		return s.reg.name, "<= " + p.value(s.reg.name, s.value) + ";"
	case store:
		value = "<= " + p.value(s.memory.name, s.data) + ";"
		return p.word(s.memory, s.addr), value
	}
	return "", ""
}

// oneLine prints a block that is a single assignment, and reports whether it was.
func (p *printer) oneLine(b *block) (string, bool) {
	if len(b.statements) != 1 {
		return "", false
	}
	target, value := p.transfer(b.statements[0])
	return target + " " + value, target != ""
}

// reachable drops the arms that a constant condition rules out, and empty ones at the end.
func reachable(arms []arm) []arm {
	var kept []arm
	for _, a := range arms {
		if a.condition == nil || (Signal{a.condition}).always(1) {
			kept = append(kept, arm{body: a.body})
			break
		}
		if !(Signal{a.condition}).always(0) {
			kept = append(kept, a)
		}
	}
	for len(kept) > 0 && len(kept[len(kept)-1].body.statements) == 0 {
		kept = kept[:len(kept)-1]
	}
	return kept
}

func (p *printer) chain(out *page, arms []arm, indent string) {
	arms = reachable(arms)
	if len(arms) == 0 {
		return
	}
	if arms[0].condition == nil {
		p.statements(out, arms[0].body, indent)
		return
	}
	opening := "if (" + p.value("condition", arms[0].condition) + ")"
	if text, short := p.oneLine(arms[0].body); short && len(arms) == 1 && len(indent+opening+text) < lineWidth {
		out.line("%s%s %s", indent, opening, text)
		return
	}
	for i, a := range arms {
		if a.condition == nil {
			opening = "end else"
		} else if i > 0 {
			opening = "end else if (" + p.value("condition", a.condition) + ")"
		}
		out.line("%s%s begin", indent, opening)
		p.statements(out, a.body, indent+"  ")
	}
	out.line("%send", indent)
}

func (p *printer) cases(out *page, c *choice, indent string) {
	out.line("%scase (%s)", indent, p.value("subject", c.subject))
	arms := c.arms
	if n := len(arms); n == 0 || arms[n-1].condition != nil {
		arms = append(arms[:n:n], arm{body: &block{}})
	}
	for _, a := range arms {
		label := "default"
		if a.condition != nil {
			values := make([]string, len(a.values))
			for i, v := range a.values {
				values[i] = p.constant(v)
			}
			label = strings.Join(values, ", ")
		}
		if text, short := p.oneLine(a.body); short {
			out.line("%s  %s: %s", indent, label, text)
		} else if len(a.body.statements) == 0 {
			out.line("%s  %s: ;", indent, label)
		} else {
			out.line("%s  %s: begin", indent, label)
			p.statements(out, a.body, indent+"    ")
			out.line("%s  end", indent)
		}
	}
	out.line("%sendcase", indent)
}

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

// contents prints what a memory holds at power-on. What hardware leaves unknown
// is zeroed for simulators only: to synthesis, a read register with an initial
// value means extra logic, and some RAMs cannot be initialised at all.
func (p *printer) contents(mem *Memory) {
	out := &p.page
	zeroFrom := func(first int) {
		index := p.newWire("i", 1)
		index.read = 1
		out.line("    integer %s;", index.name)
		out.line("    for (%[1]s = %[2]d; %[1]s < %[3]d; %[1]s = %[1]s + 1) %[4]s[%[1]s] = %[5]s;",
			index.name, first, mem.depth, mem.name, literal(mem.width, 0))
		p.all = p.all[:len(p.all)-1] // The index is local to its block.
	}
	out.gap()
	if mem.init != nil {
		// Yosys takes time that grows as the square of the statements in one initial block.
		for addr, word := range mem.init {
			note := ""
			if mem.note != nil {
				note = mem.note(addr)
			}
			out.row("word", note, fmt.Sprintf("  initial %s[%d]", mem.name, addr), fmt.Sprintf("= %d'h%0*x;", mem.width, (mem.width+3)/4, word))
		}
	}
	if mem.init != nil && len(mem.init) < mem.depth { // Simulators limit generate loops, and get the loop below.
		index := p.newLabel(mem.name + "_addr")
		out.line("`ifdef SYNTHESIS\n  genvar %s;", index)
		out.line("  generate for (%[1]s = %[2]d; %[1]s < %[3]d; %[1]s = %[1]s + 1) begin : %[4]s", index, len(mem.init), mem.depth, p.newLabel("fill_"+mem.name))
		out.line("    initial %s[%s] = %s;\n  end endgenerate\n`endif", mem.name, index, literal(mem.width, 0))
	}
	out.line("`ifndef SYNTHESIS\n  initial begin : %s", p.newLabel("zero_"+mem.name))
	if len(mem.init) < mem.depth {
		zeroFrom(len(mem.init))
	}
	for _, port := range mem.ports {
		out.line("    %s = %s;", port.name, literal(mem.width, 0))
	}
	out.line("  end\n`endif")
}

func (p *printer) newLabel(base string) string {
	label := p.newWire(base, 1)
	label.read = 1
	return label.name
}
