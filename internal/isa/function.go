package isa

import "fmt"

// Function is what a Mul instruction does. The low FunctionBits of its K choose it,
// and the rest of K is N, a small number that some functions use.
type Function uint8

// The functions. Numbers are unsigned.
//
// All but Times stand for rounds of a loop that acc counts, as Mac does. When
// acc is zero they change nothing, make no access and cannot fault.
const (
	Times Function = iota // acc *= cell
	Min                   // acc = min(acc, cell)
	IfEq                  // acc = 0, unless cell == N
	IfNe                  // acc = 0, unless cell != N
	Over                  // acc = max(acc - N, 0)
	Div                   // acc, cell = cell / acc, cell % acc

	// Functions is the number of functions. A board reports it, so a new one goes last.
	Functions = iota

	FunctionBits = 3
)

// FunctionNames labels each function, in listings and in Verilog.
var FunctionNames = func() (names [Functions]string) {
	for f, row := range functions {
		names[f] = row.Name
	}
	return names
}()

func (f Function) String() string {
	if f >= Functions {
		return fmt.Sprintf("function%d", uint8(f))
	}
	return FunctionNames[f]
}

// HasOperand reports whether the function reads N.
func (f Function) HasOperand() bool { return FunctionRow(f).Has(HasOperand) }

// Serial reports whether the function takes a cycle for each bit of a cell.
func (f Function) Serial() bool { return FunctionRow(f).Has(Serial) }

// With is the K of a Mul instruction that applies f with that N.
func (f Function) With(n uint64) uint64 { return n<<FunctionBits | uint64(f) }

// MaxOperand is the largest N on cells of that many bits.
func MaxOperand(cellBits int) uint64 { return 1<<(cellBits-FunctionBits) - 1 }

// Apply gives acc and the cell after f. A product is yet to be reduced to the size of a cell.
func (f Function) Apply(n, acc, cell uint64) (newAcc, newCell uint64) {
	switch {
	case acc == 0, f == IfEq && cell != n, f == IfNe && cell == n:
		return 0, cell
	case f == Times:
		return acc * cell, cell
	case f == Min:
		return min(acc, cell), cell
	case f == Over:
		return acc - min(acc, n), cell
	case f == Div:
		return cell / acc, cell % acc
	default:
		return acc, cell
	}
}

// Function is the function of a Mul instruction.
func (w Word) Function() Function { return Function(w.K % (1 << FunctionBits)) }

// Operand is the N of a Mul instruction.
func (w Word) Operand() uint64 { return w.K >> FunctionBits }
