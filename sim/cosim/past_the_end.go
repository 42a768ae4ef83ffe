package cosim

import (
	"fmt"
	"strings"

	"bfcpu/rtl"
)

// pastTheEnd is a module for Icarus's bench. A read past a memory's last word is undefined in
// hardware, zero in the model and x under Icarus, and the processor never uses it: fetch
// runs ahead of a halt, for one. The module makes it zero, as Verilator does.
func pastTheEnd(n *rtl.Netlist) []byte {
	var text strings.Builder
	for _, register := range n.Registers {
		read := n.Nodes[register.Next]
		if read.Op == rtl.OpMux { // The port has an enable.
			read = n.Nodes[read.Args[1]]
		}
		if read.Op != rtl.OpRead {
			continue
		}
		if ram := n.RAMs[read.Value]; ram.Depth < 1<<n.Nodes[read.Args[0]].Width {
			fmt.Fprintf(&text, "  always @(%[1]s) if (%[1]s === {%[2]d{1'bx}}) %[1]s = 0;\n", Icarus.root()+declaration(n, register.Node, ram.Scope), ram.Width)
		}
	}
	return fmt.Appendf(nil, "`timescale 1ns / 1ns\nmodule past_the_end;\n%sendmodule\n", &text)
}

// declaration is the path of the reg that holds a register of that scope, and not of a wire that repeats it.
func declaration(n *rtl.Netlist, register rtl.NodeID, scope int) (path string) {
	for _, net := range n.Nets {
		if net.Node == register && net.Scope == scope && (net.Kind == rtl.KindReg || net.Kind == rtl.KindOutput && path == "") {
			path = net.Path
		}
	}
	return path
}
