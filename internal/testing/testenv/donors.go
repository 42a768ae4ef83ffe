package testenv

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Donors gives the texts of whole programs for bfgen.NewSplicer: the examples,
// and the corpus if it is there.
func Donors(t testing.TB) [][]byte {
	t.Helper()
	dirs := []string{filepath.Join(Root(t), "examples")}
	if shared, found := FindShared(t); found {
		dirs = append(dirs, filepath.Join(shared, "corpus"))
	} else {
		t.Logf("splicing only the examples: the optional corpus is not in %s", shared)
	}
	var texts [][]byte
	for _, dir := range dirs {
		paths, err := filepath.Glob(filepath.Join(dir, "*.b"))
		require.NoError(t, err)
		require.NotEmpty(t, paths, dir)
		for _, path := range paths {
			texts = append(texts, read(t, path))
		}
	}
	return texts
}
