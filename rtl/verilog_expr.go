package rtl

import (
	"fmt"
	"strings"
)

var infix = map[Op]string{
	OpAnd: "&", OpOr: "|", OpXor: "^", OpAdd: "+", OpSub: "-", OpMul: "*",
	OpEq: "==", OpLt: "<", OpShl: "<<", OpShr: ">>",
}

// negated has the comparisons that print as one operator when inverted.
var negated = map[Op]string{OpEq: "!=", OpLt: ">="}

// longestRepeat is the most operators that an expression has and is still printed at each use.
const longestRepeat = 16

// expression prints e. All operands of an operator are equally wide, so
// Verilog's rules for widening them never come into play.
func (p *printer) expression(e *expr) string {
	if e.net != nil || p.temporaries[e] != nil || p.uses[e] > 1 && size(e, longestRepeat) > longestRepeat {
		return p.bits(e, 0, e.width)
	}
	return p.spell(e)
}

func (p *printer) spell(e *expr) string {
	switch e.op {
	case OpConst:
		return p.constant(e)
	case OpNot:
		if a := e.args[0]; negated[a.op] != "" {
			return p.operand(a.args[0]) + " " + negated[a.op] + " " + p.operand(a.args[1])
		}
		return "~" + p.operand(e.args[0])
	case OpSlice:
		return p.bits(e.args[0], int(e.value), e.width)
	case OpZeroExtend:
		return fmt.Sprintf("{%s, %s}", literal(e.width-e.args[0].width, 0), p.expression(e.args[0]))
	case OpSignExtend:
		a := Signal{e.args[0]}
		if a.Width() == 1 {
			return fmt.Sprintf("{%d{%s}}", e.width, p.expression(a.e))
		}
		top := p.spell(a.Top().e)
		return fmt.Sprintf("{{%d{%s}}, %s}", e.width-a.Width(), top, p.expression(a.e))
	case OpRead:
		return p.word(e.memory, e.args[0])
	case OpConcat:
		return "{" + strings.Join(p.parts(e), ", ") + "}"
	case OpMux:
		return p.branch(e.args[0]) + " ? " + p.branch(e.args[1]) + " : " + p.expression(e.args[2])
	default:
		left := p.operand
		if a := e.args[0]; a.op == e.op && e.op <= OpMul {
			left = p.expression
		}
		return left(e.args[0]) + " " + infix[e.op] + " " + p.operand(e.args[1])
	}
}

// operand prints e with parentheses if it has an operator of its own, so that
// no reader needs Verilog's table of precedence.
func (p *printer) operand(e *expr) string {
	text := p.expression(e)
	if len(splitOutside(text, " ")) > 1 {
		return "(" + text + ")"
	}
	return text
}

func (p *printer) branch(e *expr) string {
	if e.op == OpMux {
		return p.operand(e)
	}
	return p.expression(e)
}

func (p *printer) parts(e *expr) []string {
	if e.op != OpConcat {
		return []string{p.expression(e)}
	}
	return append(p.parts(e.args[0]), p.expression(e.args[1]))
}

// word prints one word of a memory. Tools differ on whether arithmetic in an
// index wraps, so anything but a name or a slice gets a wire first.
func (p *printer) word(mem *Memory, addr *expr) string {
	if addr.op == OpSlice || addr.op == OpConst {
		return mem.name + "[" + p.expression(addr) + "]"
	}
	return mem.name + "[" + p.bits(addr, 0, addr.width) + "]"
}

// bits prints some bits of e and notes that they are read. Verilog can only
// select from a name, so an expression gets a wire first.
func (p *printer) bits(e *expr, lo, width int) string {
	w := p.temporaries[e]
	switch {
	case e.net != nil:
		w = p.wires[e.net]
	case w == nil:
		value := p.spell(e)
		w = p.newWire(p.target+"_term", e.width)
		p.temporaries[e] = w
		p.page.row("wire", "", "  wire", span(e.width), w.name, "= "+value+";")
	}
	w.read |= mask(width) << lo
	return w.selection(lo, width)
}

func (p *printer) constant(e *expr) string {
	if e.symbol == "" {
		return literal(e.width, e.value)
	}
	name := freshName(e.symbol, func(name string) bool {
		other := p.params[name]
		return other != nil && (other.width != e.width || other.value != e.value)
	})
	p.params[name] = e
	return name
}

func literal(width int, value uint64) string {
	switch {
	case width == 1:
		return fmt.Sprintf("1'b%d", value)
	case value == mask(width) && width >= 8:
		return fmt.Sprintf("%d'h%x", width, value)
	}
	return fmt.Sprintf("%d'd%d", width, value)
}

// span is the range in a declaration.
func span(width int) string {
	if width == 1 {
		return ""
	}
	return fmt.Sprintf("[%d:0]", width-1)
}

// size counts the operators in e, giving up soon after most.
func size(e *expr, most int) int {
	if len(e.args) == 0 {
		return 0
	}
	n := 1
	for _, a := range e.args {
		if n <= most {
			n += size(a, most-n)
		}
	}
	return n
}
