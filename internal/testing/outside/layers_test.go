package outside

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

// layers is the top folders, the lowest first. A package may import from its own layer and those before.
var layers = [][]string{
	{"rtl"},
	{"internal", "machine", "examples"},
	{"asm", "hw"},
	{"target"},
	{"sim", "fpga"},
	{"cmd", "web", "bench"},
}

func TestImportsRunOneWay(t *testing.T) {
	layerOf := func(path string) int {
		folder := strings.Split(path, "/")[1]
		layer := slices.IndexFunc(layers, func(folders []string) bool { return slices.Contains(folders, folder) })
		require.NotEqual(t, -1, layer, "%s is in no layer", path)
		return layer
	}
	checked := 0
	for line := range strings.Lines(goTool(t, testenv.Root(t), "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		if strings.HasPrefix(paths[0], "bfcpu/internal/testing/") { // These stand above what they test.
			continue
		}
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, "bfcpu/") {
				checked++
				assert.LessOrEqual(t, layerOf(imported), layerOf(paths[0]), "%s imports %s, which is above it", paths[0], imported)
			}
		}
	}
	require.Greater(t, checked, 100)
}
