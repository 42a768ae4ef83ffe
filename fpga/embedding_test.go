package fpga

import (
	"context"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/testing/testenv"
)

// codeBlocks lists a page's fenced blocks in one language.
func codeBlocks(t *testing.T, page, language string) (blocks []string) {
	t.Helper()
	text := readText(t, testenv.Root(t), "docs", page)
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(text, -1) {
		blocks = append(blocks, match[1])
	}
	require.NotEmpty(t, blocks)
	return blocks
}

func TestTheManualsWiringExampleWorks(t *testing.T) {
	iverilog, vvp, dir := testenv.Tool(t, "iverilog"), testenv.Tool(t, "vvp"), t.TempDir()
	core, err := hw.BuildCore(assembled(t, example(t, "rot13.b"), specOf(8, 1024)))
	require.NoError(t, err)
	var verilog strings.Builder
	require.NoError(t, core.WriteVerilog(&verilog))
	writeText(t, verilog.String(), dir, "core.v")
	writeText(t, strings.Join(codeBlocks(t, "embedding.md", "verilog"), "\n"), dir, "example.v")

	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute) // The bench waits for ever on a core that never halts.
	defer cancel()
	run := func(program string, args ...string) string {
		cmd := exec.CommandContext(ctx, program, args...)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s", output)
		return string(output)
	}
	assert.Empty(t, run(iverilog, "-Wall", "-o", "bench.vvp", "example.v", "core.v"))
	assert.Equal(t, "Hello\n", run(vvp, "-n", "bench.vvp"))
}
