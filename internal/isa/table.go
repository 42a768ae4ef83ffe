package isa

// Property is a set of facts about an operation, or about a function of Mul.
type Property uint16

// The properties.
const (
	Accesses     Property = 1 << iota // It may read or write its cell.
	Arithmetic                        // The ALU computes the cell's new value from K in one cycle, and nothing else happens.
	AddsConstant                      // That value is always the old one plus K.
	Replaces                          // That value does not depend on the old one.
	Guarded                           // When acc is zero it makes no access, unless it also branches.
	ReadsAcc                          // Its result depends on acc.
	LoadsAcc                          // It copies the cell's old value to acc.
	ScalesAcc                         // The ALU's operand is acc shifted left by K, and not K itself.
	Subtracts                         // The ALU subtracts that operand.
	CanBranch                         // The instruction may also branch on the cell's new value.
	MultiCycle                        // It waits in the retire stage until it has finished.
	StoresLate                        // It may write its cell at the end of that wait.
	HasOperand                        // A function that reads N.
	Serial                            // A function that takes a cycle for each bit of a cell.
)

// Row describes an operation, or a function of Mul.
type Row struct {
	Name       string
	Properties Property
	Help       string // One sentence, for a reader who does not know the instruction set.
}

// Has reports whether the row has all of the properties p.
func (r Row) Has(p Property) bool { return r.Properties&p == p }

const (
	alu    = Accesses | Arithmetic
	scaled = alu | ReadsAcc | ScalesAcc | CanBranch
)

// operations is what the decoder, the assembler and the views know of each
// operation. The model and the formal proofs judge the hardware, so they must
// not learn an operation's effect or cost from it. The Verilog lists operations
// in the order of these rows.
var operations = [Ops]struct {
	Op
	Row
}{
	{Halt, Row{"halt", MultiCycle, "Stops the processor."}},
	{Move, Row{"move", 0, "Only moves the head, and does not access the tape."}},
	{Add, Row{"add", alu | AddsConstant | CanBranch, "Adds the constant to the cell."}},
	{Set, Row{"set", alu | Replaces | CanBranch, "Sets the cell to the constant."}},
	{Copy, Row{"copy", alu | AddsConstant | LoadsAcc | CanBranch, "Copies the cell to the accumulator, then adds the constant to the cell."}},
	{Take, Row{"take", alu | Replaces | LoadsAcc | CanBranch, "Copies the cell to the accumulator, then sets the cell to the constant."}},
	{Mac, Row{"mac", scaled | Guarded, "Adds the accumulator times a power of two to the cell."}},
	{Msub, Row{"msub", scaled | Guarded | Subtracts, "Subtracts the accumulator times a power of two from the cell."}},
	{Put, Row{"put", scaled | Replaces, "Sets the cell to the accumulator times a power of two."}},
	{AddIf, Row{"addif", alu | ReadsAcc | Guarded, "Adds the constant to the cell, unless the accumulator is zero."}},
	{SetIf, Row{"setif", alu | ReadsAcc | Guarded | Replaces, "Sets the cell to the constant, unless the accumulator is zero."}},
	{Out, Row{"out", Accesses | MultiCycle, "Sends the cell's low byte to the output."}},
	{In, Row{"in", Accesses | MultiCycle | StoresLate, "Waits for a byte of input, and stores it in the cell."}},
	{Mul, Row{"mul", Accesses | ReadsAcc | MultiCycle | StoresLate, "Multiplies, divides or compares the accumulator and the cell, as its constant selects."}},
	{Wipe, Row{"wipe", MultiCycle, "Clears the tape, and puts the head on the start cell."}},
	{Back, Row{"back", 0, "Puts the head back on the cell that the latest opening bracket tested."}},
}

// functions has what each function adds to Mul's row.
var functions = [Functions]Row{
	Times: {"mul", Serial, "Multiplies the accumulator by the cell."},
	Min:   {"min", Guarded, "Sets the accumulator to the lesser of itself and the cell."},
	IfEq:  {"ifeq", Guarded | HasOperand, "Clears the accumulator unless the cell equals the operand."},
	IfNe:  {"ifne", Guarded | HasOperand, "Clears the accumulator if the cell equals the operand."},
	Over:  {"over", Guarded | HasOperand, "Subtracts the operand from the accumulator, stopping at zero."},
	Div:   {"div", Guarded | Serial | StoresLate, "Divides the cell by the accumulator, which takes the quotient and leaves the remainder in the cell."},
}

// byOpcode has an empty row for each value that is no operation.
var byOpcode = func() (rows [1 << 8]Row) {
	for _, o := range operations {
		rows[o.Op] = o.Row
	}
	return rows
}()

// OpRow describes an operation. The row is empty if there is no such operation.
func OpRow(o Op) Row { return byOpcode[o] }

// FunctionRow describes a function of Mul. The row is empty if there is no such function.
func FunctionRow(f Function) Row {
	if f >= Functions {
		return Row{}
	}
	return functions[f]
}

// Help says in one sentence what an instruction does to its cell and to acc.
func Help(w Word) string {
	if w.Op == Mul {
		return FunctionRow(w.Function()).Help
	}
	return OpRow(w.Op).Help
}

// BranchHelp says in one sentence what an instruction's branch does. It is empty if there is none.
func BranchHelp(w Word) string {
	return [...]string{
		Open:  "Branches past the end of the loop if the cell is zero.",
		Loop:  "Branches back to the start of the loop unless the cell is zero.",
		Leave: "If the cell is zero, drops the rest of the bundle and goes on as if its last branch had found that zero.",
	}[w.Test]
}

// OpsWith lists the operations that have all of the properties has, and none of lacks.
func OpsWith(has, lacks Property) (ops []Op) {
	for _, o := range operations {
		if o.Properties&(has|lacks) == has {
			ops = append(ops, o.Op)
		}
	}
	return ops
}

// FunctionsWith lists the functions that have all of the properties has, and none of lacks.
func FunctionsWith(has, lacks Property) (fs []Function) {
	for f, row := range functions {
		if row.Properties&(has|lacks) == has {
			fs = append(fs, Function(f))
		}
	}
	return fs
}
