package testenv

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCorpusHasItsDigests(t *testing.T) {
	corpus, found := Corpus(t), 0
	corpus.Runs(t)
	for _, name := range corpus.Names() {
		if corpus.has(t, name) {
			found++
		}
	}
	t.Logf("%d of %d files are there, with the right digests", found, len(corpus.Names()))
}

func TestCorpusListsEveryFileThatItRuns(t *testing.T) {
	corpus := Corpus(t)
	for _, run := range table(t, filepath.Join(corpus.lists, "manifest.tsv")) {
		assert.Subset(t, append(corpus.Names(), "-"), []string{run["program"], run["input"], run["output"]})
	}
}

// mockSet lists two programs, one of which is in a repository. Its folder holds the given files.
func mockSet(t *testing.T, files map[string]string) *Set {
	root := t.TempDir()
	digest := func(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }
	files["../go.mod"] = ""
	files["../testdata/mock/files.tsv"] = "name\tpath\tsha256\ttext\n" +
		"public.b\ttesting/public.b\t" + digest("+.") + "\t-\n" +
		"other.b\t-\t" + digest("+.>") + "\t-\n" +
		"one.out\t-\t" + digest("\x01") + "\t\"\\x01\"\n"
	files["../testdata/mock/manifest.tsv"] = "program\tinput\toutput\tcell_bits\teof\tcommands\n" +
		"other.b\t-\tone.out\t8\tzero\t3\n" +
		"public.b\t-\tone.out\t8\tzero\t2\n"
	for name, text := range files {
		path := filepath.Join(root, "clone", name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o750))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	}
	t.Chdir(filepath.Join(root, "testdata"))
	t.Setenv("BFCPU_MOCK", "clone")
	return OpenSet(t, "mock")
}

func TestACloneGivesTheRunsThatItHas(t *testing.T) {
	set := mockSet(t, map[string]string{"testing/public.b": "+."})
	runs := set.Runs(t)
	require.Len(t, runs, 1)
	assert.Equal(t, "+.", string(read(t, runs[0].Path)))
	assert.Equal(t, "\x01", string(runs[0].Output))
	_, err := set.Read("other.b")
	require.ErrorIs(t, err, ErrAbsent)
}

func TestAFlatFolderGivesEveryRun(t *testing.T) {
	assert.Len(t, mockSet(t, map[string]string{"public.b": "+.", "other.b": "+.>"}).Runs(t), 2)
}

func TestAWrongFolderIsAnErrorAndNotASkip(t *testing.T) {
	for says, files := range map[string]map[string]string{
		"has the SHA-256 digest":  {"testing/public.b": "+.\n"},
		"has no testing/public.b": {"README": ""},
		"cannot open the mock":    {},
	} {
		t.Run(says, func(t *testing.T) {
			_, err := mockSet(t, files).Read("public.b")
			require.ErrorContains(t, err, says)
			require.NotErrorIs(t, err, ErrAbsent)
		})
	}
}

func TestASetIsOptionalUnlessItsFolderIsGiven(t *testing.T) {
	mockSet(t, map[string]string{})
	t.Setenv("BFCPU_MOCK", "")
	_, err := OpenSet(t, "mock").Read("public.b")
	require.ErrorIs(t, err, ErrAbsent)
}
