package verify

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
	"bfcpu/rtl"
)

// changesLogic asks z3 whether a mutant is a fault at all: whether in any state,
// reachable or not, it changes a register's next value or a write. Flattening
// leaves multiplexers whose two sides agree, and breaking those changes nothing.
func changesLogic(t *testing.T, n *rtl.Netlist, m *mutant) bool {
	var q strings.Builder
	for i, ram := range n.RAMs {
		fmt.Fprintf(&q, "(declare-fun ram%d ((_ BitVec %d)) (_ BitVec %d))\n", i, rtl.WidthFor(ram.Depth-1), ram.Width)
	}
	for id, node := range n.Nodes {
		sort := fmt.Sprintf("() (_ BitVec %d)", node.Width)
		if node.Op == rtl.OpInput || node.Op == rtl.OpReg {
			fmt.Fprintf(&q, "(declare-fun a%d %s) (define-fun b%[1]d %s a%[1]d)\n", id, sort)
			continue
		}
		fmt.Fprintf(&q, "(define-fun a%d %s %s)\n", id, sort, term(n, node, "a"))
		if rtl.NodeID(id) == m.at {
			node = m.node
		}
		fmt.Fprintf(&q, "(define-fun b%d %s %s)\n", id, sort, term(n, node, "b"))
	}
	q.WriteString("(assert (or")
	for _, reg := range n.Registers {
		fmt.Fprintf(&q, " (distinct a%d b%[1]d)", reg.Next)
	}
	for _, ram := range n.RAMs {
		for _, w := range ram.Writes {
			fmt.Fprintf(&q, " (distinct a%d b%[1]d) (distinct a%d b%[2]d) (distinct a%d b%[3]d)", w.Enable, w.Addr, w.Data)
		}
	}
	z3 := exec.Command(testenv.Tool(t, "z3"), "-in")
	z3.Stdin = strings.NewReader(q.String() + "))\n(check-sat)\n")
	answer, err := z3.Output()
	require.NoError(t, err, "%s", answer)
	require.Contains(t, []string{"sat\n", "unsat\n"}, string(answer))
	return string(answer) == "sat\n"
}

// term spells a node in SMT-LIB, on the nodes of one copy of the design.
func term(n *rtl.Netlist, node rtl.Node, design string) string {
	arg := func(i int) string { return fmt.Sprint(design, node.Args[i]) }
	a, b := arg(0), arg(1)
	switch extra := node.Width - n.Nodes[node.Args[0]].Width; node.Op {
	case rtl.OpConst:
		return fmt.Sprintf("(_ bv%d %d)", node.Value, node.Width)
	case rtl.OpNot:
		return "(bvnot " + a + ")"
	case rtl.OpSlice:
		return fmt.Sprintf("((_ extract %d %d) %s)", int(node.Value)+node.Width-1, node.Value, a)
	case rtl.OpZeroExtend:
		return fmt.Sprintf("((_ zero_extend %d) %s)", extra, a)
	case rtl.OpSignExtend:
		return fmt.Sprintf("((_ sign_extend %d) %s)", extra, a)
	case rtl.OpRead:
		return fmt.Sprintf("(ram%d %s)", node.Value, a)
	case rtl.OpEq:
		return fmt.Sprintf("(bvcomp %s %s)", a, b)
	case rtl.OpLt:
		return fmt.Sprintf("(ite (bvult %s %s) #b1 #b0)", a, b)
	case rtl.OpMux:
		return fmt.Sprintf("(ite (= %s #b1) %s %s)", a, b, arg(2))
	case rtl.OpShl, rtl.OpShr:
		b = fmt.Sprintf("((_ zero_extend %d) %s)", node.Width-n.Nodes[node.Args[1]].Width, b)
	}
	return fmt.Sprintf("(%s %s %s)", map[rtl.Op]string{
		rtl.OpAnd: "bvand", rtl.OpOr: "bvor", rtl.OpXor: "bvxor", rtl.OpAdd: "bvadd", rtl.OpSub: "bvsub",
		rtl.OpMul: "bvmul", rtl.OpShl: "bvshl", rtl.OpShr: "bvlshr", rtl.OpConcat: "concat",
	}[node.Op], a, b)
}
