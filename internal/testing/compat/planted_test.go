//go:build unix

package compat

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// plantedIn is the release in a copy of which the breaks are planted. Unlike today's tree, it never changes.
const plantedIn = "4c6d0ac"

// plants are edits, each with the check that must find it and part of what that must say.
// One with no check breaks nothing, and its last field must not be mentioned.
var plants = []struct{ check, file, from, to, says string }{
	{"api", "fpga/link/program.go", "func (b *Board) TakesWords() bool {", "func (b *Board) TakesWords(...int) bool {", "TakesWords: changed"},
	{"api", "internal/protocol/identity.go", "	HeadBits int\n", "	HeadBits int\n	Extra []int\n", "protocol.Identity: old is comparable"},
	{"api", "internal/machine/machine.go", "	NewlineCRLF\n	NewlineCR\n", "	NewlineCR\n	NewlineCRLF\n", "machine.NewlineCR: value changed"},
	{"api", "internal/isa/isa.go", "func (w Word) Validate(", "func (w *Word) Validate(", "isa.Word.Validate: removed"},
	{"", "fpga/link/run.go", "type Host struct {", "type Host = moved\n\ntype moved struct {", "link.Host"},
	{"flags", "cmd/bfcpu/verilog.go", `"output", "o"`, `"output", "w"`, "bfcpu verilog -o is --output"},
	{"flags", "cmd/bfcpu/build.go", `"seed", 1,`, `"seed", 2,`, "bfcpu build --seed defaults to 1"},
	{"flags", "cmd/bfcpu/flash.go", `{"sram", "flash"}`, `{"ram", "flash"}`, "bfcpu flash --to takes sram"},
	{"flags", "cmd/bfcpu/profile.go", `"profile PROG"`, `"perf PROG"`, "bfcpu profile is a command"},
	{"json", "cmd/bfcpu/run_report.go", `"run_cycles"`, `"run_cycles,string"`, "has .run_cycles, a float64"},
	{"json", "cmd/bfcpu/ref.go", `"interrupted,`, `"stopped,`, "has .interrupted"},
	{"report", "fpga/report.go", `"logic_cells"`, `"luts"`, "report.json has .logic_cells"},
	{"ports", "hw/standalone.go", `"fault"`, `"failed"`, "of bfcpu_core is output fault"},
	{"signals", "hw/uart_rx.go", `"timer"`, `"ticks"`, "dumps bfcpu.rx.timer"},
	{"sources", "cmd/bfcpu/dialects.go", "HashComments: true", "HashComments: false", "ref --dialect calico"},
	{"sources", "cmd/bfcpu/dialects.go", "30000", "29999", "the size of --dialect classic"},
	{"sources", "cmd/bfcpu/dialects.go", "cellBits: 32", "cellBits: 16", "the size of --dialect brainmess"},
	{"dumps", "sim/internal/dumpfile/dumpfile.go", `"\x1f\x8b"`, `"\x1f\x9d"`, "equal .vcd.gz"},
	{"boards", "fpga/internal/boardfile/boardfile.go", `"speed"`, `"grade"`, "the file for ulx3s-25f is refused"},
	{"boards", "fpga/boards/ulx3s-*.toml", "speed =", "grade =", "the file for ulx3s-85f is refused"},
	{"builds", "fpga/report.go", `json:"sha256"`, `json:"digest"`, "flash refuses the release's folder"},
	{"old-board old-host", "internal/isa/isa.go", "	Out             // Send the cell's low byte.\n	In              // Receive a byte into the cell.\n", "	In\n	Out\n", "hello.b"},
}

// findPlantedBreaks shows that each check can fail. All are planted at once, since a build is slow.
func findPlantedBreaks(t *testing.T, old, now *tree) {
	root := unpack(t, plantedIn)
	for _, p := range plants {
		paths, _ := filepath.Glob(filepath.Join(root, p.file))
		require.NotEmpty(t, paths, p.file)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			require.True(t, strings.Contains(string(text), p.from), "%s has no %q", p.file, p.from)
			require.NoError(t, os.WriteFile(path, []byte(strings.ReplaceAll(string(text), p.from, p.to)), 0o600))
		}
	}
	broken := compile(t, root)
	for _, c := range checks {
		runCheck(t, c.name, func(t *testing.T) {
			found, planted := strings.Join(c.run(t, old, broken), "\n"), false
			for _, p := range plants {
				if checked := strings.Fields(p.check); slices.Contains(checked, c.name) {
					planted = true
					assert.Contains(t, found, p.says)
				} else if len(checked) == 0 {
					assert.NotContains(t, found, p.says)
				}
			}
			require.True(t, planted, "plant a break for this check")
		})
	}
	runCheck(t, "selftest", func(t *testing.T) { require.Contains(t, selftest(t, broken, now), "\nFAIL: ") })
}
