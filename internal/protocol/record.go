package protocol

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bfcpu/internal/isa"
)

// A record is a word that says what it is, then fields of the form key=value,
// all separated by spaces. A reader ignores keys that it does not know.

// Figure is a number that the board prints in a record, in hexadecimal. In the
// form of a record it stands as {name}.
type Figure string

// The figures.
const (
	FigureTag       Figure = "{tag}"
	FigureStatus    Figure = "{status}"
	FigureCycles    Figure = "{cycles}"
	FigureRunCycles Figure = "{run_cycles}"
	FigurePC        Figure = "{pc}"
	FigureHead      Figure = "{head}"
	FigureSlot      Figure = "{slot}"
)

// ResultForm is the record that ends a run.
const ResultForm = string("result status=0x" + FigureStatus + " cycles=0x" + FigureCycles +
	" run-cycles=0x" + FigureRunCycles + " pc=0x" + FigurePC + " head=0x" + FigureHead)

// ResultForm is that record as this board sends it. The wide core's pc counts
// bundles, as its instructions do, so that a host which knows only Text can read both.
func (id Identity) ResultForm() string {
	if isa.CoreOf(id.CPU).Bundles() {
		return ResultForm + " slot=0x" + string(FigureSlot)
	}
	return ResultForm
}

// Result is how a run ended, as the hardware counted it.
type Result struct {
	Status            Status
	Cycles, RunCycles uint64
	PC                int    // The address of the halt or the fault.
	Head              uint64 // The head at the halt or the fault. Identity.Cell gives its meaning.
	Slot              int    // On the wide core, which instruction of the bundle at PC.
}

// ParseResult reads a record of ResultForm.
func ParseResult(record string) (Result, error) {
	f := split("result", record)
	r := Result{
		Status:    Status(f.number("status", 8)),
		Cycles:    f.number("cycles", 64),
		RunCycles: f.number("run-cycles", 64),
		PC:        f.count("pc"),
		Head:      f.number("head", 62),
	}
	if f.values["slot"] != "" {
		r.Slot = f.count("slot")
	}
	return r, f.err
}

// fields is a record being read. It keeps the first error.
type fields struct {
	values map[string]string
	err    error
}

func split(kind, record string) *fields {
	f := &fields{values: map[string]string{}}
	first, rest, _ := strings.Cut(record, " ")
	if first != kind {
		f.fail("%.20q came in place of %q", first, kind)
	}
	for field := range strings.FieldsSeq(rest) {
		key, value, _ := strings.Cut(field, "=")
		f.values[key] = value
	}
	return f
}

func (f *fields) fail(format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf("cannot read the board's record: "+format, args...)
	}
}

func (f *fields) text(key string) string {
	value, found := f.values[key]
	if !found {
		f.fail("it has no %s", key)
	}
	return value
}

func (f *fields) number(key string, bits int) uint64 {
	digits, hex := strings.CutPrefix(f.text(key), "0x")
	base := 10
	if hex {
		base = 16
	}
	n, err := strconv.ParseUint(digits, base, bits)
	if err != nil {
		f.fail("%s is %.20q, not a number of up to %d bits", key, f.values[key], bits)
	}
	return n
}

func (f *fields) count(key string) int { return int(f.number(key, 31)) }

func (f *fields) choice(key string, names []string) int {
	i := slices.Index(names, f.text(key))
	if i < 0 {
		f.fail("%s is %.20q, a rule that this tool does not know", key, f.values[key])
	}
	return i
}
