package examples_test

import (
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/machine"
	"bfcpu/sim/ref"
)

// TestExamples compares each program with the same result worked out in Go. The
// widest cells show that none leans on wrapping.
func TestExamples(t *testing.T) {
	var everyByte []byte
	for b := range 255 {
		everyByte = append(everyByte, byte(b+1))
	}
	for _, c := range []struct{ file, input, output string }{
		{"hello.b", "", "Hello World!\n"},
		{"cat.b", string(everyByte), string(everyByte)},
		{"rot13.b", string(everyByte), rot13(everyByte)},
		{"fibonacci.b", "", fibonacci(100)},
		{"triangle.b", "", triangle(32)},
		{"primes.b", "", fmt.Sprintln(primesBelow(30000))},
	} {
		for _, bits := range []int{8, 64} {
			t.Run(fmt.Sprint(c.file, "/", bits), func(t *testing.T) {
				text, err := os.ReadFile(c.file)
				require.NoError(t, err)
				src, err := source.Parse(c.file, text, source.Options{})
				require.NoError(t, err)
				cfg := ref.Config{Spec: machine.Default()}
				cfg.CellBits = bits
				var out strings.Builder
				m, err := ref.New(src, cfg, strings.NewReader(c.input), &out)
				require.NoError(t, err)
				state, err := m.Run(t.Context(), 1e9)
				require.NoError(t, err)
				assert.Equal(t, ref.Halted, state.Status)
				assert.Equal(t, c.output, out.String())
			})
		}
	}
}

func rot13(text []byte) string {
	var out []byte
	for _, b := range text {
		if lower := b | 0x20; lower >= 'a' && lower <= 'z' {
			b += (lower-'a'+13)%26 - (lower - 'a')
		}
		out = append(out, b)
	}
	return string(out)
}

func fibonacci(count int) string {
	var out strings.Builder
	a, b := big.NewInt(0), big.NewInt(1)
	for range count {
		fmt.Fprintln(&out, b)
		a, b = b, a.Add(a, b)
	}
	return out.String()
}

func triangle(rows int64) string {
	var out strings.Builder
	for n := range rows {
		out.WriteString(strings.Repeat(" ", int(rows-1-n)))
		for k := range n + 1 {
			out.WriteString([]string{"  ", " *"}[new(big.Int).Binomial(n, k).Bit(0)])
		}
		out.WriteString("\n")
	}
	return out.String()
}

func primesBelow(limit int64) (count int) {
	for n := range limit {
		if big.NewInt(n).ProbablyPrime(0) { // Exact for numbers this small.
			count++
		}
	}
	return count
}
