package compile

import (
	"fmt"
	"strings"

	"bfcpu/rtl"
)

// Describe prints the plan with the netlist's names, for tests and for tuning the compiler.
func (p *Plan) Describe() string {
	d := describer{program: p.program}
	for _, stop := range p.entryStops {
		d.line(0, "refuse if %s", d.expr(stop))
	}
	d.tree(p.tree, 0)
	for _, derived := range p.derived {
		d.line(0, "at the end %s = %s", d.expr(derived.slot), d.expr(derived.value))
	}
	return d.out.String()
}

type describer struct {
	*program
	out strings.Builder
}

func (d *describer) line(depth int, format string, args ...any) {
	fmt.Fprintf(&d.out, "%*s%s\n", 2*depth, "", fmt.Sprintf(format, args...))
}

func (d *describer) tree(t *tree, depth int) {
	if t.yes != nil {
		d.line(depth, "if %s", d.expr(t.when))
		d.tree(t.yes, depth+1)
		d.line(depth, "else")
		d.tree(t.no, depth+1)
		return
	}
	for _, stop := range t.leaf.stops {
		d.line(depth, "stop if %s", d.expr(stop))
	}
	for _, u := range t.leaf.updates {
		d.line(depth, "%s = %s", d.expr(u.slot), d.expr(u.next))
	}
	for _, w := range t.leaf.writes {
		d.line(depth, "%s[%s] = %s if %s", d.memories[w.memory].name, d.expr(w.addr), d.expr(w.data), d.expr(w.enable))
	}
}

var symbols = map[rtl.Op]string{
	rtl.OpAnd: "&", rtl.OpOr: "|", rtl.OpXor: "^", rtl.OpAdd: "+", rtl.OpSub: "-", rtl.OpMul: "*",
	rtl.OpEq: "==", rtl.OpLt: "<", rtl.OpShl: "<<", rtl.OpShr: ">>", rtl.OpConcat: "above",
}

// expr repeats shared logic at each use.
func (d *describer) expr(a id) string {
	n := d.Nodes[a]
	var args [3]string
	for i, arg := range d.Args(a) {
		args[i] = d.expr(arg)
	}
	switch n.Op {
	case rtl.OpConst:
		return fmt.Sprint(n.Value)
	case rtl.OpReg:
		return d.slotName(uint32(n.Value))
	case rtl.OpRead:
		return fmt.Sprintf("%s[%s]", d.memories[n.Value].name, args[0])
	case rtl.OpNot:
		return "~" + args[0]
	case rtl.OpSlice:
		return fmt.Sprintf("%s[%d:%d]", args[0], int(n.Value)+n.Width-1, n.Value)
	case rtl.OpZeroExtend:
		return args[0]
	case rtl.OpSignExtend:
		return fmt.Sprintf("signed(%s)", args[0])
	case rtl.OpMux:
		return fmt.Sprintf("(%s ? %s : %s)", args[0], args[1], args[2])
	default:
		return fmt.Sprintf("(%s %s %s)", args[0], symbols[n.Op], args[1])
	}
}

func (d *describer) slotName(address uint32) string {
	for _, net := range d.netlist.Nets {
		op := d.netlist.Nodes[net.Node].Op
		if (op == rtl.OpReg || op == rtl.OpInput) && d.state.Slot(net.Node) == address {
			return net.Path
		}
	}
	return fmt.Sprintf("@%d", address)
}
