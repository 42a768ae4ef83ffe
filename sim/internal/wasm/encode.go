// Package wasm writes the little of WebAssembly that the engine and fast-forwarding
// need, and has wazero, or under js the browser, turn it into machine code.
package wasm

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Type is the type of a value.
type Type byte

// The two integer types.
const (
	I32 Type = 0x7f
	I64 Type = 0x7e
)

// TypeOf is the smaller type that holds that many bits.
func TypeOf(width int) Type {
	if width <= 32 {
		return I32
	}
	return I64
}

// Bits is 32 or 64.
func (t Type) Bits() int {
	if t == I32 {
		return 32
	}
	return 64
}

// Op is an operation that both types have: its opcodes for I32 and I64.
type Op [2]byte

// The operations. Those that compare give an I32.
var (
	Eq   = Op{0x46, 0x51}
	Ne   = Op{0x47, 0x52}
	LtU  = Op{0x49, 0x54}
	GeS  = Op{0x4e, 0x59}
	GeU  = Op{0x4f, 0x5a}
	Add  = Op{0x6a, 0x7c}
	Sub  = Op{0x6b, 0x7d}
	Mul  = Op{0x6c, 0x7e}
	DivU = Op{0x6e, 0x80}
	RemU = Op{0x70, 0x82}
	And  = Op{0x71, 0x83}
	Or   = Op{0x72, 0x84}
	Xor  = Op{0x73, 0x85}
	Shl  = Op{0x74, 0x86}
	ShrS = Op{0x75, 0x87}
	ShrU = Op{0x76, 0x88}
)

// Code is a run of instructions. Each method appends the one that it is named for.
type Code []byte

func (c *Code) put(b ...byte) { *c = append(*c, b...) }

func (c *Code) indexed(opcode byte, i int) { *c = binary.AppendUvarint(append(*c, opcode), uint64(i)) }

// Op applies op to values of type t.
func (c *Code) Op(t Type, op Op) { c.put(op[I32-t]) }

// Const pushes the low bits of v.
func (c *Code) Const(t Type, v uint64) {
	c.Op(t, Op{0x41, 0x42})
	s := int64(v)
	if t == I32 {
		s = int64(int32(v))
	}
	for ; s < -64 || s >= 64; s >>= 7 {
		c.put(byte(s) | 0x80)
	}
	c.put(byte(s) & 0x7f)
}

// OpConst applies op with v as its second operand.
func (c *Code) OpConst(t Type, op Op, v uint64) {
	c.Const(t, v)
	c.Op(t, op)
}

// Convert cuts a value or extends it with zeros, if the types differ.
func (c *Code) Convert(from, to Type) {
	if from != to {
		c.Op(to, Op{0xa7, 0xad})
	}
}

// Load pops an address and pushes the 1, 2, 4 or 8 bytes at offset from it, as the smaller type that holds them.
func (c *Code) Load(size int, offset uint32) { c.access([]byte{0x2d, 0x2f, 0x28, 0x29}, size, offset) }

// Store pops a value and an address: the reverse of Load.
func (c *Code) Store(size int, offset uint32) { c.access([]byte{0x3a, 0x3b, 0x36, 0x37}, size, offset) }

// Load64 is Load, but always pushes an I64.
func (c *Code) Load64(size int, offset uint32) {
	c.access([]byte{0x31, 0x33, 0x35, 0x29}, size, offset)
}

// Store64 is the reverse of Load64.
func (c *Code) Store64(size int, offset uint32) {
	c.access([]byte{0x3c, 0x3d, 0x3e, 0x37}, size, offset)
}

func (c *Code) access(opcodes []byte, size int, offset uint32) {
	align := bits.TrailingZeros(uint(size))
	*c = binary.AppendUvarint(append(*c, opcodes[align], byte(align)), uint64(offset))
}

// LocalGet pushes a local.
func (c *Code) LocalGet(i int) { c.indexed(0x20, i) }

// LocalSet pops into a local.
func (c *Code) LocalSet(i int) { c.indexed(0x21, i) }

// LocalTee copies the top of the stack into a local.
func (c *Code) LocalTee(i int) { c.indexed(0x22, i) }

// GlobalGet pushes a global.
func (c *Code) GlobalGet(i int) { c.indexed(0x23, i) }

// GlobalSet pops into a global.
func (c *Code) GlobalSet(i int) { c.indexed(0x24, i) }

// Drop pops a value.
func (c *Code) Drop() { c.put(0x1a) }

// Select pops a condition and two values, and pushes the deeper one unless the condition is zero.
func (c *Code) Select() { c.put(0x1b) }

// Block opens a block, which a branch leaves.
func (c *Code) Block() { c.put(0x02, 0x40) }

// Loop opens a block, which a branch repeats.
func (c *Code) Loop() { c.put(0x03, 0x40) }

// If pops a condition and opens a block that runs unless it is zero.
func (c *Code) If() { c.put(0x04, 0x40) }

// End closes a block.
func (c *Code) End() { c.put(0x0b) }

// Br branches to the block that is depth out from the innermost.
func (c *Code) Br(depth int) { c.indexed(0x0c, depth) }

// BrIf pops a condition, and branches unless it is zero.
func (c *Code) BrIf(depth int) { c.indexed(0x0d, depth) }

// Call calls Module.Helpers[i].
func (c *Code) Call(i int) { c.indexed(0x10, 1+i) }

// Return leaves the function, with the value that it pops.
func (c *Code) Return() { c.put(0x0f) }

// Module is one function from an I32 to an I32, with globals and a memory.
type Module struct {
	Globals []Type // Mutable, and zero at first.
	Locals  []Type // The parameter is local 0, so Locals[i] is local i+1.
	Body    Code
	Helpers []Helper
}

// Helper is a function from HelperParams values of type I64 to another, which only its own module calls.
type Helper struct {
	Locals []Type // They follow the parameters.
	Body   Code
}

// HelperParams is how many parameters a Helper has.
const HelperParams = 3

const (
	pageBytes = 1 << 16
	entryName = "run"
	// A module with no memory of its own imports this one.
	hostName, memoryName = "go", "memory"
)

// encode returns the binary form, with a memory of that size. For zero, it imports one.
func (m *Module) encode(memoryBytes int) []byte {
	out := Code("\x00asm\x01\x00\x00\x00")
	section := func(id byte, count int, content []byte) {
		content = append(binary.AppendUvarint(nil, uint64(count)), content...)
		out.indexed(id, len(content))
		out.put(content...)
	}
	var memory, globals Code
	memory.indexed(0, memoryBytes/pageBytes)
	for _, t := range m.Globals {
		globals.put(byte(t), 1)
		globals.Const(t, 0)
		globals.End()
	}
	var signatures, functions Code
	for i, f := range slices.Concat([]Helper{{m.Locals, m.Body}}, m.Helpers) {
		locals := Code(binary.AppendUvarint(nil, uint64(len(f.Locals))))
		for _, t := range f.Locals {
			locals.put(1, byte(t))
		}
		signatures.put(byte(min(i, 1)))
		functions = slices.Concat(binary.AppendUvarint(functions, uint64(len(locals)+len(f.Body)+1)), locals, f.Body)
		functions.End()
	}

	section(1, 2, []byte{0x60, 1, byte(I32), 1, byte(I32), 0x60, HelperParams, byte(I64), byte(I64), byte(I64), 1, byte(I64)}) // Types.
	if memoryBytes == 0 {
		section(2, 1, slices.Concat(name(hostName), name(memoryName), []byte{2}, memory)) // Imports.
	}
	section(3, len(signatures), signatures)
	if memoryBytes != 0 {
		section(5, 1, memory)
	}
	section(6, len(m.Globals), globals)
	section(7, 1, append(name(entryName), 0, 0)) // Exports.
	section(10, len(signatures), functions)      // Code.
	return out
}

func name(s string) []byte { return append([]byte{byte(len(s))}, s...) }
