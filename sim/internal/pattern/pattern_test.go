package pattern_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/sim/internal/pattern"
)

var paths = []string{"cpu.core.acc", "cpu.core.read_pc", "cpu.core_acc", "cpu.pc", "mem[1]", "uart_rx", "uart_tx"}

func TestSelect(t *testing.T) {
	for patterns, want := range map[string]string{
		"":                strings.Join(paths, " "),
		"cpu.core":        "cpu.core.acc cpu.core.read_pc",
		"top.cpu.pc":      "cpu.pc",
		"*pc uart_?x":     "cpu.core.read_pc cpu.pc uart_rx uart_tx",
		"mem[1]":          "mem[1]",
		"cpu !*acc":       "cpu.core.read_pc cpu.pc",
		"!cpu !m* cpu.pc": "cpu.pc uart_rx uart_tx",
	} {
		picked, err := pattern.Select(strings.Fields(patterns), "top", paths)
		require.NoError(t, err, patterns)
		require.Equal(t, strings.Fields(want), slices.Sorted(maps.Keys(picked)), patterns)
	}
}

func TestAPatternThatMatchesNothingIsAnError(t *testing.T) {
	_, err := pattern.Select([]string{"cpu", "acc"}, "top", paths)
	require.EqualError(t, err, `no signal matches "acc"; a pattern covers the whole path, as in "cpu.core.acc"`)
	for _, bad := range []string{"", "!", "uart", "(", "\xff"} {
		_, err = pattern.Select([]string{bad}, "top", paths)
		require.Error(t, err, bad)
	}
}
