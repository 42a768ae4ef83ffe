package rtl

import (
	"fmt"
	"math/bits"
	"strings"
)

// MaxWidth is the most bits that one signal can have.
const MaxWidth = 64

// Signal is a value in hardware: a port, wire, register, constant or expression.
type Signal struct{ e *expr }

// expr is a node of an expression tree, whose leaves are nets and constants.
type expr struct {
	op     Op
	width  int
	args   []*expr
	value  uint64
	symbol string  // A constant's name, if it has one.
	net    *net    // Set when op is opNet.
	memory *Memory // Set when op is OpRead.
}

// opNet marks a use of a named signal. Flattening removes it.
const opNet = OpMux + 1

func (s Signal) expr() *expr {
	if s.e == nil {
		fail("this signal was never given a value")
	}
	return s.e
}

// Width is how many bits s has.
func (s Signal) Width() int { return s.expr().width }

// String names s as errors do.
func (s Signal) String() string {
	switch e := s.expr(); {
	case e.net != nil:
		return e.net.path()
	case e.op == OpConst:
		return fmt.Sprintf("the constant %d", e.value)
	default:
		return "an expression of " + Signal{e.leaf()}.String()
	}
}

func (e *expr) leaf() *expr {
	for len(e.args) > 0 {
		e = e.args[0]
	}
	return e
}

func mask(width int) uint64 { return 1<<width - 1 }

// WidthFor is the width of a signal that must hold the values 0 to most.
func WidthFor(most int) int { return max(1, bits.Len(uint(most))) }

// Const is a constant.
func Const(width int, value uint64) Signal {
	checkWidth("a constant", width)
	if value > mask(width) {
		fail("%d does not fit %s", value, bitCount(width))
	}
	return Signal{&expr{op: OpConst, width: width, value: value}}
}

// Param is a constant that the Verilog names in a localparam. Its name is in capitals.
func Param(name string, width int, value uint64) Signal {
	if !symbolPattern.MatchString(name) {
		fail("%q cannot name a constant; use capitals, digits and underscores", name)
	}
	c := Const(width, value)
	c.e.symbol = name
	return c
}

// Bool is a constant of one bit.
func Bool(high bool) Signal {
	if high {
		return Const(1, 1)
	}
	return Const(1, 0)
}

// Const is a constant as wide as s. If s is an enumeration, the constant has its label's name.
func (s Signal) Const(value uint64) Signal {
	if n := s.expr().net; n != nil && value < uint64(len(n.labels)) {
		return Param(strings.ToUpper(n.labelPrefix+n.labels[value]), s.Width(), value)
	}
	return Const(s.Width(), value)
}

func (s Signal) named(doing string) *net {
	if s.expr().net == nil {
		fail("cannot %s %v; name it with Let", doing, s)
	}
	return s.e.net
}

// Doc says what s means, in a comment beside its declaration in the Verilog.
func (s Signal) Doc(text string) Signal {
	s.named("describe").doc = text
	return s
}

// Enum names the values 0, 1, ... of s for waveforms. In the Verilog they are
// the prefix and the label together, in capitals.
func (s Signal) Enum(prefix string, labels ...string) Signal {
	n := s.named("label")
	n.labelPrefix, n.labels = prefix, labels
	for value := range labels {
		s.Const(uint64(value))
	}
	return s
}

// Reset gives a register its value at power-on and while rst is high.
func (s Signal) Reset(value uint64) Signal {
	s.Init(value).e.net.resets = true
	return s
}

// Init gives a register its value at power-on, which is otherwise zero. Reset does not touch it.
func (s Signal) Init(value uint64) Signal {
	n := s.named("initialise")
	if !n.clocked || n.readPort {
		fail("%v is not a register, so it has no initial value", s)
	}
	n.init = s.Const(value).e
	return s
}
