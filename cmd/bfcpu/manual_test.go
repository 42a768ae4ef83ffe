package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

// glob lists files by their names from the root.
func glob(t *testing.T, pattern string) []string {
	names, err := fs.Glob(os.DirFS(testenv.Root(t)), pattern)
	require.NoError(t, err)
	require.NotEmpty(t, names, pattern)
	return names
}

func manualPages(t *testing.T) []string { return append(glob(t, "docs/*.md"), "README.md") }

func readPage(t *testing.T, name string) string {
	t.Helper()
	return readFrom(t, os.DirFS(testenv.Root(t)), name)
}

func readFrom(t *testing.T, tree fs.FS, name string) string {
	t.Helper()
	text, err := fs.ReadFile(tree, name)
	require.NoError(t, err)
	return string(text)
}

// captures lists what the first group of a pattern matches.
func captures(pattern, text string) (found []string) {
	for _, m := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, m[1])
	}
	return found
}

var (
	fencedBlock = regexp.MustCompile("(?ms)^```.*?^```")
	inlineCode  = regexp.MustCompile("`[^`\n]*`|(?m)^ {4,}.*")
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchors are those that GitHub gives to a page's headings.
func anchors(page string) (list []string) {
	for _, heading := range captures(`(?m)^#+ (.*)`, fencedBlock.ReplaceAllString(page, "")) {
		list = append(list, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading), ""), " ", "-"))
	}
	return list
}

// checkLinks follows each link of some pages within a tree, and gives the files that they lead to.
func checkLinks(t *testing.T, tree fs.FS, pages []string) map[string]bool {
	linked := map[string]bool{}
	for _, name := range pages {
		prose := inlineCode.ReplaceAllString(fencedBlock.ReplaceAllString(readFrom(t, tree, name), ""), "")
		for _, link := range captures(`\]\(([^):]+)\)`, prose) { // Other sites' have a colon.
			file, anchor, hasAnchor := strings.Cut(link, "#")
			target := name
			if file != "" {
				target = path.Join(path.Dir(name), file)
				linked[target] = true
			}
			if _, err := fs.Stat(tree, target); assert.NoError(t, err, "%s links to %s", name, link) && hasAnchor {
				assert.Contains(t, anchors(readFrom(t, tree, target)), anchor, "%s links to %s", name, link)
			}
		}
	}
	return linked
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	linked := checkLinks(t, os.DirFS(testenv.Root(t)), manualPages(t))
	for _, name := range append(glob(t, "docs/*.md"), glob(t, "docs/img/*")...) {
		assert.True(t, linked[name], "nothing links to %s", name)
	}
}

func TestManualNamesMakeTargetsThatExist(t *testing.T) {
	var targets []string
	for _, name := range append(glob(t, "mk/*.mk"), "Makefile") {
		targets = append(targets, captures(`(?m)^([a-z-]+):`, readPage(t, name))...)
	}
	for _, name := range manualPages(t) {
		assert.Subset(t, targets, captures("(?m)(?:`|^ *)make ([a-z-]+)", readPage(t, name)), name)
	}
}

// Each hunk begins with its file. Its old text must stand there once, unless a reader has made the change.
func TestManualWorkedChangesStillApply(t *testing.T) {
	diffs := captures("(?ms)^```diff\n(.*?)^```", readPage(t, "docs/changing.md"))
	require.NotEmpty(t, diffs)
	for _, hunk := range strings.Split(strings.Join(diffs, ""), "--- ")[1:] {
		file, lines, _ := strings.Cut(hunk, "\n")
		count := func(side string) int {
			return strings.Count(readPage(t, file), strings.Join(captures(`(?m)^[ `+side+`](.*)`, lines), "\n"))
		}
		assert.True(t, count("-") == 1 || count("+") == 1, hunk)
	}
}
