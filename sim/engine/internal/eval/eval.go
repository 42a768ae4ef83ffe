// Package eval defines what each operation of a netlist computes.
package eval

import "bfcpu/rtl"

// Mask has the lowest width bits set.
func Mask(width int) uint64 { return 1<<uint(width) - 1 }

// Node computes node from the values of the nodes before it. It must not be
// an input, a register or a read, whose values come from the state.
func Node(nodes []rtl.Node, node *rtl.Node, values []uint64) uint64 {
	var v [3]uint64
	for i := range node.Op.Arity() {
		v[i] = values[node.Args[i]]
	}
	return Apply(nodes, node, v[0], v[1], v[2])
}

// Apply is Node, given the values of the arguments.
func Apply(nodes []rtl.Node, node *rtl.Node, a, b, c uint64) uint64 {
	var v uint64
	switch node.Op {
	case rtl.OpConst:
		v = node.Value
	case rtl.OpNot:
		v = ^a
	case rtl.OpSlice:
		v = a >> node.Value
	case rtl.OpZeroExtend:
		v = a
	case rtl.OpSignExtend:
		spare := 64 - nodes[node.Args[0]].Width
		v = uint64(int64(a<<spare) >> spare)
	case rtl.OpAnd:
		v = a & b
	case rtl.OpOr:
		v = a | b
	case rtl.OpXor:
		v = a ^ b
	case rtl.OpAdd:
		v = a + b
	case rtl.OpSub:
		v = a - b
	case rtl.OpMul:
		v = a * b
	case rtl.OpEq:
		v = choose(a == b, 1, 0)
	case rtl.OpLt:
		v = choose(a < b, 1, 0)
	case rtl.OpShl:
		v = a << b
	case rtl.OpShr:
		v = a >> b
	case rtl.OpConcat:
		v = a<<nodes[node.Args[1]].Width | b
	case rtl.OpMux:
		v = choose(a != 0, b, c)
	case rtl.OpInput, rtl.OpReg, rtl.OpRead:
		panic("eval: the value of this node is state")
	}
	return v & Mask(node.Width)
}

func choose(when bool, yes, no uint64) uint64 {
	if when {
		return yes
	}
	return no
}
