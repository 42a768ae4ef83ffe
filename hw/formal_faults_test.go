package hw

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"bfcpu/internal/isa"
)

// verilogFault changes the first assignment to a net in one module of the Verilog.
type verilogFault struct {
	name    string
	net     string // As "module.net".
	becomes string // With @ for what it was.
	breaks  string // The claim.
}

// verilogFaults has, for each harness, faults that it must catch within that
// many cycles of reset. TestFormalProofs proves each of these sizes unharmed.
var verilogFaults = []struct {
	proof
	cycles int
	quick  bool // Its first fault is planted without -formal-all.
	faults []verilogFault
}{
	{fifoProof(4), 14, true, []verilogFault{
		// This one is harmless in a RAM that gives the old word on a collision.
		{"writes the slot being read", "fifo.in_ready", "@ | pull", "claim_same_word"},
		{"skips a slot", "fifo.front", "@ + 1", "claim_same_word"},
		{"drops a refused word", "fifo.offering", "pull", "claim_offers"},
	}},
	{uartProof(4, 4), 46, true, []verilogFault{
		{"loses a zero byte", "uart_receiver.valid", "@ & data != 0", "claim_once"},
		{"reverses the bits", "uart_receiver.data", "{data[6:0], level}", "claim_same_byte"},
		{"sends no stop bit", "uart_transmitter.bits_left", "@ - 1", "claim_line"},
	}},
	{unitProof(8, isa.Times), 12, false, []verilogFault{
		{"ignores the top bit", "multiplier.addend", "&place ? 0 : @", "claim_product"},
	}},
	{unitProof(8, isa.Div), 12, false, []verilogFault{
		{"keeps a remainder as large as the divisor", "arithmetic_unit.fits", "brought_down > a", "claim_quotient"},
		{"divides by zero", "arithmetic_unit.dividing", "start & selected[2]", "claim_stores"},
	}},
	{unitProof(16, isa.Times), 20, true, []verilogFault{
		{"skips every other bit", "multiplier.place", "@ - 1", "claim_on_time"},
	}},
	{bracketsProof(4), 20, true, []verilogFault{
		{"forgets the outer bracket", "bracket_match.entry", "opens ? cursor : @", "claim_target"},
		{"loops to the open itself", "bracket_match.entry", "patching ? after : innermost", "claim_target"},
		{"ends one bracket at most", "bracket_match.ends_left", "|@", "claim_on_time"},
	}},
	{tinyPipelineProof(0), 22, false, []verilogFault{
		{"does not forward from execute", "pipeline.fresh_in_exec", "0", "claim_tape"},
		{"does not forward from retire", "pipeline.fresh_in_retire", "0", "claim_tape"},
		{"writes on a wrong path", "pipeline.retire_writes", "@ | exec_writes & wrong_guess", "claim_tape"},
		{"faults in a skipped loop", "pipeline.exec_skips", "0", "claim_fault"},
		{"adds a function to its cell", "pipeline.exec_constant", "read_constant", "claim_operands"},
		{"takes the greater for min", "arithmetic_unit.lessened", "selected == 1 ? a | b : @", "claim_acc"},
		{"does not wait to send", "pipeline.transferred", "@ | out_valid", "claim_sends"},
		{"marks at a loop too", "pipeline.exec_opens", "@ | read_tests", "claim_head"},
		{"never skips a bracket", "fetch_unit.otherwise", "following", "claim_pc"},
		// This one is harmless in a RAM that starts at zero, until a wipe.
		{"does not clear the last cell", "tape_ram.store_addr", "clear & &sweep ? 0 : @", "claim_cell"},
	}},
	{tinyPipelineProof(2), 22, true, []verilogFault{
		{"fetches through a stall", "fetch_unit.advance", "1", "claim_pc"},
		{"misses a bank conflict", "tape_banks.busy", "0", "claim_tape"},
	}},
	{tinyStallingProof, 22, true, []verilogFault{
		{"stalls a cycle too few", "pipeline.fresh_in_retire", "0", "claim_cell"},
		{"does not stall to send", "pipeline.reads_cell", "@ & read_op != OP_OUT", "claim_byte"},
	}},
	{tinyWideProof, 24, false, []verilogFault{
		{"writes what the guess expected", "slot.retire_writes", "@ | exec_writes", "claim_tape"},
		{"leaves from the last word's cell", "wide_pipeline.guessed_exit", "3", "claim_heads"},
	}},
}

// A fault must stop the proof. That alone might only mean that an invariant no
// longer fits, so there must also be a run from reset that breaks the claim itself.
func TestFormalProofsCatchFaults(t *testing.T) {
	for _, group := range verilogFaults {
		for i, fault := range group.faults {
			formalTest(t, group.harness+" "+fault.name, group.quick && i == 0, func(t *testing.T) {
				p := newProver(t, group.proof)
				p.rewire(fault.net, fault.becomes)
				assert.NotEmpty(t, p.prove(), "the faulty design was proved")
				assert.Empty(t, p.search(group.cycles, fault.breaks), "no run breaks the claim")
			})
		}
	}
}
