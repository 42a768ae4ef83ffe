package testenv

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCasesExpandRepetitions(t *testing.T) {
	sources := map[string]string{}
	for _, c := range Cases(t) {
		sources[c.Name] = string(c.Source)
	}
	assert.Equal(t, strings.Repeat("[", 300)+"."+strings.Repeat("]", 300)+"+.", sources["deep nest skipped"])
	assert.Contains(t, sources, "empty program")
	assert.Empty(t, sources["empty program"])
}

func TestCasesIncludeThoseBesideTheCorpus(t *testing.T) {
	path := filepath.Join(Shared(t), "cases.tsv")
	if _, err := os.Stat(path); err != nil {
		t.Skipf("skipped: there is no %s", path)
	}
	assert.Subset(t, Cases(t), readCases(t, path))
}
