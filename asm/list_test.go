package asm_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/machine"
)

func TestList(t *testing.T) {
	var out strings.Builder
	require.NoError(t, assemble(t, parse(t, ",[ triple it\n  [->+++<] >.[-] <,\n]>"), machine.Default(), 2).List(&out))
	assert.Equal(t, `
addr  move  operation      jump    line:col   source
   0        in                        1:1     ,
   1        test       [      9       1:2     [
   2        take 0                    2:3     [->+++<]
   3  >1    put 4                     2:6     >+++
   4        mac -1                    2:6     >+++
   5        out                       2:13    >.
   6        set 0                     2:14    [-]
   7  <1    in                        2:19    <,
   8        test       ]      2       3:1     ]
   9  >1    halt                              >
`, "\n"+out.String())
}

func TestListReportsAFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	full := errors.New("disk full")
	require.NoError(t, r.CloseWithError(full))
	assert.ErrorIs(t, assemble(t, parse(t, "+"), machine.Default(), 0).List(w), full)
}

func TestTextIsShort(t *testing.T) {
	for code, want := range map[string]string{
		">>>>>>+":                       ">>>>>>+",
		">>>>>>>" + "++++++++++++":      ">{7}+{12}",
		strings.Repeat("+-", 50):        strings.Repeat("+-", 19) + "+~",
		strings.Repeat(">", 5000) + "+": ">>>>>>~",
	} {
		assert.Equal(t, want, assemble(t, parse(t, code), machine.Default(), 1).Text(0))
	}
}

// A debugger or a waveform shows the address of an instruction that was fetched past the end.
func TestAddressesOutsideTheProgram(t *testing.T) {
	p := assemble(t, parse(t, "+"), machine.Default(), 1)
	assert.Equal(t, "halt", p.Disassemble(2))
	assert.Empty(t, p.Text(2))
}
