package testenv

import (
	"encoding/hex"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/machine"
)

// Case is a small program that aims at one kind of mistake.
type Case struct {
	Name   string
	Source []byte
	Input  []byte
	Output []byte // Empty, not nil, when there is none.
	Spec   machine.Spec
	Status string // halted, fault, or limit for a program that never ends.
}

// Cases lists testdata/cases.tsv.
func Cases(t testing.TB) []Case {
	t.Helper()
	return readCases(t, filepath.Join(Root(t), "testdata", "cases.tsv"))
}

var repetition = regexp.MustCompile(`.\{\d+\}`)

func readCases(t testing.TB, path string) []Case {
	t.Helper()
	var cases []Case
	for _, f := range table(t, path) {
		text := repetition.ReplaceAllStringFunc(orEmpty(f["program"]), func(m string) string {
			return strings.Repeat(m[:1], int(number(t, m[2:len(m)-1])))
		})
		cases = append(cases, Case{
			Name: f["name"], Source: []byte(text), Input: unhex(t, f["input"]),
			Output: unhex(t, f["output"]), Spec: spec(t, f), Status: f["status"],
		})
	}
	return cases
}

func spec(t testing.TB, row map[string]string) machine.Spec {
	t.Helper()
	s := machine.Default()
	s.CellBits = int(number(t, row["cell_bits"]))
	require.Contains(t, machine.Names[machine.EOF](), row["eof"])
	s.EOF = machine.EOF(slices.Index(machine.Names[machine.EOF](), row["eof"]))
	return s
}

func number(t testing.TB, field string) uint64 {
	t.Helper()
	n, err := strconv.ParseUint(field, 10, 64)
	require.NoError(t, err)
	return n
}

func unhex(t testing.TB, field string) []byte {
	t.Helper()
	data, err := hex.DecodeString(orEmpty(field))
	require.NoError(t, err)
	return data
}

func orEmpty(field string) string {
	if field == "-" {
		return ""
	}
	return field
}
