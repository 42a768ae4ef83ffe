package rtl

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
)

// WriteVerilog prints the design as one Verilog-2005 file, top module first.
// The same design always gives the same bytes.
func (d *Design) WriteVerilog(w io.Writer) error {
	f := &verilogFile{names: map[*Module]string{}, taken: map[string]bool{d.top.name: true}}
	f.define(d.top)
	out := bufio.NewWriter(w)
	_, _ = out.WriteString(preamble) // A bufio.Writer keeps its first error for Flush.
	line := 1 + strings.Count(preamble, "\n")
	slices.SortStableFunc(f.modules, func(a, b definition) int { return a.order - b.order })
	for _, def := range f.modules {
		text := fmt.Sprintf("\n`line %d \"%s.v\" 0\n%smodule %s%s", line+2, def.name, def.heading, def.name, def.body)
		line += strings.Count(text, "\n")
		_, _ = out.WriteString(text)
	}
	_, _ = out.WriteString("\n`default_nettype wire\n")
	return out.Flush()
}

const preamble = "// Printed from a description in Go. Each `line gives a module a file name of\n" +
	"// its own, as lint tools expect; the line numbers remain those of this file.\n" +
	"`default_nettype none\n"

// verilogFile collects module definitions. Instances that print alike share one.
type verilogFile struct {
	modules []definition
	names   map[*Module]string
	taken   map[string]bool
	visited int
}

type definition struct {
	name, wanted  string
	heading, body string // What stands before and after "module name".
	order         int
}

func (f *verilogFile) define(m *Module) {
	def := definition{name: m.name, wanted: m.name, order: f.visited}
	f.visited++
	for _, c := range m.children {
		f.define(c)
	}
	def.heading = commentLines("", strings.TrimSpace(m.doc+"\n\nSource: "+m.file))
	def.body = printModule(m, f.names)
	if m.parent != nil {
		for _, other := range f.modules {
			if other.wanted == def.wanted && other.heading == def.heading && other.body == def.body {
				f.names[m] = other.name
				return
			}
		}
		def.name = freshName(m.name, func(name string) bool { return f.taken[name] })
	}
	f.modules, f.names[m], f.taken[def.name] = append(f.modules, def), def.name, true
}

// freshName is the first of base, base_2, base_3, ... that is not taken.
func freshName(base string, taken func(string) bool) string {
	name := base
	for i := 2; taken(name); i++ {
		name = fmt.Sprintf("%s_%d", base, i)
	}
	return name
}

// directives are the words that make tools obey a comment which they begin.
var directives = []string{"verilator", "synopsys", "synthesis", "pragma", "cadence", "ambit"}

// comment makes text a one-line comment that no tool reads as anything else.
func comment(text string) string {
	text = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' && !unicode.IsGraphic(r) {
			return '?'
		}
		return r
	}, text)
	start := strings.ToLower(strings.TrimSpace(text))
	if slices.ContainsFunc(directives, func(d string) bool { return strings.HasPrefix(start, d) }) {
		text = "- " + text
	}
	if text = strings.TrimRight(text, " "); strings.HasSuffix(text, `\`) {
		text += "." // A final backslash would join the next line to this one.
	}
	return strings.TrimSpace("// " + text)
}

func commentLines(indent, text string) string {
	var b strings.Builder
	for line := range strings.SplitSeq(text, "\n") {
		b.WriteString(indent + comment(strings.TrimLeft(line, "\t")) + "\n")
	}
	return b.String()
}
