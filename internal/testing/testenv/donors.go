package testenv

import (
	"errors"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Donors gives the texts of whole programs for bfgen.NewSplicer: the examples,
// and the corpus if it is there.
func Donors(t testing.TB) [][]byte {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(Root(t), "examples", "*.b"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	var texts [][]byte
	for _, path := range paths {
		texts = append(texts, read(t, path))
	}
	corpus := Corpus(t)
	if err := corpus.open(); errors.Is(err, ErrAbsent) {
		t.Logf("splicing only the examples; %v", err)
		return texts
	}
	for _, name := range corpus.Names() {
		if filepath.Ext(name) == ".b" && corpus.has(t, name) {
			texts = append(texts, corpus.File(t, name))
		}
	}
	return texts
}
